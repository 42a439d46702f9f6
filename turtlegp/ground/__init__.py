"""Building on real land: levelling, sinking and foundations, outlining a site, and removal."""
