; Offers Wavedesk under "Open with" for audio files, and leaves the user's default program alone.
!define AUDIO_CLASS "Wavedesk.Audio"

!macro forEachExtension ACTION
  !insertmacro ${ACTION} wav
  !insertmacro ${ACTION} aiff
  !insertmacro ${ACTION} au
  !insertmacro ${ACTION} caf
  !insertmacro ${ACTION} flac
  !insertmacro ${ACTION} mp3
  !insertmacro ${ACTION} ogg
!macroend

!macro offer EXTENSION
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${AUDIO_CLASS}" ""
!macroend

!macro withdraw EXTENSION
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${AUDIO_CLASS}"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${AUDIO_CLASS}" "" "Audio file"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${AUDIO_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachExtension offer
!macroend

!macro customUnInstall
  !insertmacro forEachExtension withdraw
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${AUDIO_CLASS}"
!macroend
