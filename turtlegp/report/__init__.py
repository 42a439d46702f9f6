"""Pictures and the HTML report."""

from turtlegp.report.page import render_report, render_structure

__all__ = ["render_report", "render_structure"]
