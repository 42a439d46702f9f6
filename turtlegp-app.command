#!/bin/sh
# Double-click this on macOS. It sets turtlegp up on the first run, and opens the app.
cd "$(dirname "$0")" || exit 1
if ! command -v python3 >/dev/null; then
    echo "turtlegp needs Python, and there is none on this computer."
    echo "Install Python 3.14 from https://www.python.org/downloads/ and open this file again."
elif python3 start.py app "$@"; then
    exit 0
fi
printf '\nPress Enter to close this window. '
read -r _
exit 1
