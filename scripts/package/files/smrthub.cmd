@setlocal
@set "app=%~dp0app"
@rem The launcher would hand over to an update too, but only after starting Node once more.
@set "current=none"
@if exist "%~dp0updates\current" set /p current=<"%~dp0updates\current"
@if exist "%~dp0updates\%current%\app\node.exe" set "app=%~dp0updates\%current%\app"
@"%app%\node.exe" "%app%\dist\launcher.js" %*
