; build.py defines VERSION, STAGED, REMOVAL, KB and OUTPUT.
Target amd64-unicode
SetCompressor /SOLID lzma
ManifestDPIAware true
ManifestSupportedOS all
Name "Pilotstaff ${VERSION}"
OutFile "${OUTPUT}"
BrandingText "Not an interlocking, and not certified"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Pilotstaff"
VIAddVersionKey FileDescription "Pilotstaff installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Pilotstaff"
!define DESK_IS_OPEN 3
!define PYTHON "$INSTDIR\runtime\python.exe"

!define MULTIUSER_EXECUTIONLEVEL Highest
!define MULTIUSER_MUI
!define MULTIUSER_INSTALLMODE_COMMANDLINE
!define MULTIUSER_INSTALLMODE_DEFAULT_CURRENTUSER
!define MULTIUSER_USE_PROGRAMFILES64
!define MULTIUSER_INSTALLMODE_INSTDIR "Pilotstaff"
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_KEY "${LISTED}"
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_VALUENAME "InstallLocation"
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_KEY "${LISTED}"
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_VALUENAME "InstallLocation"
!include MultiUser.nsh
!include MUI2.nsh
!include WinVer.nsh

!define MUI_ICON "${STAGED}/pilotstaff.ico"
!define MUI_UNICON "${STAGED}/pilotstaff.ico"
!define MUI_WELCOMEPAGE_TEXT "Pilotstaff is a train controller's desk. It records and checks what \
people report. It is not an interlocking, and it is not certified.$\r$\n$\r$\nIt needs no internet. \
Your records and settings are kept when you upgrade it, and when you remove it.$\r$\n$\r$\nIt is \
free software, and uses Qt under the LGPL. Every licence is installed with it, in the folder \
$\"licences$\"."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your records and settings are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MULTIUSER_PAGE_INSTALLMODE
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running, whichever user is running it.
!macro RefuseWhileOpen FOLDER
  ${DoWhile} ${FileExists} "${FOLDER}\runtime\python311.dll"
    ClearErrors
    FileOpen $0 "${FOLDER}\runtime\python311.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONSTOP "Pilotstaff is open on this PC, or you may not change \
its folder. Close every desk and board, and try again. Nothing has been changed." \
      /SD IDCANCEL IDRETRY +3
    SetErrorLevel ${DESK_IS_OPEN}
    Quit
  ${Loop}
!macroend

!macro OnThePath VERB
  nsExec::Exec '"${PYTHON}" "$INSTDIR\runtime\on_the_path.py" ${VERB} $MultiUser.InstallMode "$INSTDIR\bin"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro StartMenuEntry TITLE ARGUMENTS
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\${TITLE}.lnk" "$INSTDIR\runtime\pythonw.exe" \
    "-m desktop.cli.windowed ${ARGUMENTS}" "$INSTDIR\pilotstaff.ico"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "Pilotstaff needs Windows 10 or later." /SD IDOK
    SetErrorLevel 2
    Quit
  ${EndIf}
  StrCpy $R9 $INSTDIR ; From /D=, which the next line would overwrite.
  !insertmacro MULTIUSER_INIT
  ${If} $R9 != ""
    StrCpy $INSTDIR $R9
  ${EndIf}
FunctionEnd

Section
  ReadRegStr $R0 SHCTX "${LISTED}" "InstallLocation"
  !insertmacro RefuseWhileOpen $INSTDIR
  ${If} $R0 != ""
  ${AndIf} ${FileExists} "$R0\uninstall.exe"
    !insertmacro RefuseWhileOpen $R0
    DetailPrint "Removing the earlier version. Records and settings are kept."
    ExecWait '"$R0\uninstall.exe" /S /$MultiUser.InstallMode _?=$R0'
    Delete "$R0\uninstall.exe"
  ${EndIf}

  SetOutPath $INSTDIR
  File /r "${STAGED}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ; A user who may not write here would otherwise compile the program at every start.
  DetailPrint "Preparing the program."
  nsExec::Exec '"${PYTHON}" -m compileall -q "$INSTDIR\runtime\Lib"'
  Pop $0
  !insertmacro OnThePath add
  !insertmacro StartMenuEntry "Pilotstaff" ""
  !insertmacro StartMenuEntry "Pilotstaff mimic board" "board"

  WriteRegStr SHCTX "${LISTED}" "DisplayName" "Pilotstaff"
  WriteRegStr SHCTX "${LISTED}" "DisplayVersion" "${VERSION}"
  WriteRegStr SHCTX "${LISTED}" "DisplayIcon" "$INSTDIR\pilotstaff.ico"
  WriteRegStr SHCTX "${LISTED}" "InstallLocation" "$INSTDIR"
  WriteRegStr SHCTX "${LISTED}" "UninstallString" '"$INSTDIR\uninstall.exe" /$MultiUser.InstallMode'
  WriteRegStr SHCTX "${LISTED}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /$MultiUser.InstallMode /S'
  WriteRegDWORD SHCTX "${LISTED}" "EstimatedSize" ${KB}
  WriteRegDWORD SHCTX "${LISTED}" "NoModify" 1
  WriteRegDWORD SHCTX "${LISTED}" "NoRepair" 1
SectionEnd

Function un.onInit
  StrCpy $R9 $INSTDIR ; Its own folder, whatever the registry says.
  !insertmacro MULTIUSER_UNINIT
  StrCpy $INSTDIR $R9
FunctionEnd

Section Uninstall
  !insertmacro RefuseWhileOpen $INSTDIR
  !insertmacro OnThePath remove
  Delete "$SMPROGRAMS\Pilotstaff.lnk"
  Delete "$SMPROGRAMS\Pilotstaff mimic board.lnk"
  !include "${REMOVAL}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  DeleteRegKey SHCTX "${LISTED}"
SectionEnd
