@echo off
rem Double-click this on Windows. It sets turtlegp up on the first run, and opens the app.
setlocal
title turtlegp
pushd "%~dp0"
if not exist start.py goto not_unpacked

rem Windows has a "python" that only points to its store, so each candidate is tried.
set "python=py -3"
%python% -c "pass" >nul 2>&1 && goto run
set "python=python"
%python% -c "pass" >nul 2>&1 && goto run
echo turtlegp needs Python, and there is none on this computer.
echo Install Python 3.14 from https://www.python.org/downloads/ and double-click this file again.
goto stay_open

:not_unpacked
echo The rest of turtlegp is missing from this folder. If you opened this file inside a zip,
echo right-click the zip, choose Extract All, and double-click this file in the new folder.
goto stay_open

:run
%python% start.py app %* && exit /b 0

:stay_open
echo.
pause
exit /b 1
