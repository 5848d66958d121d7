# Runs its arguments, as they are, as a command. Of a process that fails within half a second,
# VS Code says that it "failed to launch", so a failure passes its status on no sooner than a
# second after the start.
command -p sleep 1 </dev/null >/dev/null 2>&1 &
"$@" && exit
status=$?
wait
exit "$status"
