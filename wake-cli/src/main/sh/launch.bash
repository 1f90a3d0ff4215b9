# shellcheck shell=bash disable=SC2154 # The launcher sets the variables.
# wake claude and wake codex: render, then run the client with its arguments and its exit status.

# Waits until a process, or a process group, has ended: await_end TENTHS_OF_A_SECOND ID
await_end() {
  local tenths=$1
  while ((tenths-- > 0)) && kill -0 -- "$2" 2>/dev/null; do
    sleep 0.1
  done
}

# Ends the event source once Codex has ended. It reads Codex's process id, and a second line when
# Codex is done. If that line never comes the launcher was ended, and Codex must go with it.
clean_up() {
  local client
  trap '' INT QUIT HUP TERM
  read -r client
  read -r _ || kill "$client"
  await_end 10 "-$source"
  kill -- "-$source" || return
  await_end 20 "-$source"
  kill -KILL -- "-$source"
} >/dev/null 2>&1

# Moves a process substitution to descriptor 7. bash 3.2 would leave its own open for every child.
as_seven() {
  exec 7>"$1"
  [[ $1 != /dev/fd/* ]] || eval "exec ${1##*/}>&-"
}

# Runs Codex while the events that WAKE_CODEX_EVENT_CMD prints are stored.
follow_and_run() {
  local follower source cleaner result
  as_seven >(trap '' INT QUIT && exec "$0" codex-bridge >/dev/null)
  follower=$!
  set -m # The source gets a process group of its own, which Ctrl-C in Codex does not reach.
  sh -c "$WAKE_CODEX_EVENT_CMD" </dev/null >&7 7>&- &
  source=$!
  disown
  set +m
  exec 7>&-
  as_seven >(clean_up)
  cleaner=$!
  trap : INT
  # bash 3.2 would hand Codex a copy of a descriptor that the same exec closes.
  # shellcheck disable=SC2016 # The inner shell becomes Codex, so its id is the one wanted.
  "$BASH" -p -c 'echo $$ >&7 && exec 7>&- && exec "$@"' wake "$@"
  result=$?
  echo >&7
  await_end 50 "$cleaner"
  await_end 100 "$follower"
  exit "$result"
}

launch() {
  local client=$1 handed
  shift
  if ! command -v "$client" >/dev/null; then
    echo "error: $client is not on PATH." >&2
    echo "hint: Install it, or add its folder to PATH." >&2
    exit 1
  fi
  # The client gets the user's surroundings back.
  trap - PIPE
  unset WAKE_COLUMNS WAKE_PROGRESS LC_ALL
  [[ ! $users_locale ]] || export LC_ALL=$users_locale
  # A failure to render is printed, and does not keep the client from starting.
  handed=$(WAKE_PREPARING=1 "$0" "$client" </dev/null)
  # Codex would take the user's own instructions in place of these, so then the hook must brief it.
  if [[ $handed && " $*" != *[\ =c]developer_instructions=* ]]; then
    export WAKE_BRIEFED=$client
    set -- -c "$handed" "$@"
  fi
  set -- "$client" "$@"
  # Exported here, it would change this shell too.
  [[ ! $users_posix ]] || set -- env "POSIXLY_CORRECT=$users_posix" "$@"
  [[ $client == codex && ${WAKE_CODEX_EVENT_CMD-} ]] || exec "$@"
  follow_and_run "$@"
}
