# Runs its arguments, as they are, as a command. Of a process that fails within half a second,
# VS Code says that it "failed to launch", so a failure waits before it passes its status on.
"$@" && exit
status=$?
command -p sleep 1
exit "$status"
