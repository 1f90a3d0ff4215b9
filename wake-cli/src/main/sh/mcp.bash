# shellcheck shell=bash disable=SC2154,SC2034 # The variables are shared with the launcher.
# wake-mcp: relays each line to the bridge as a request of its own. The bridge keeps nothing for a
# session, so ten sessions cost one JVM, and a session outlives a restart of the bridge.

# Answers the handshake with what the server said at installation. Codex drops a server that takes
# over a second, which a bridge that is still starting can.
answer_from_record() {
  local name id rest
  local method='"method" ?: ?"(initialize|server/discover|tools/list|notifications/initialized)"'
  local number='"id" ?: ?(0|-?[1-9][0-9]*|"[A-Za-z0-9_.:-]*") ?[,}]'
  local version='"protocolVersion" ?: ?"([0-9-]+)"'
  ((${#input} < 4096)) && [[ $input == '{"'*'}' && $input != *'"id"'*'"id"'* && $input != *'"method"'*'"method"'* ]] &&
    [[ $input =~ $method ]] || return
  name=${BASH_REMATCH[1]/\//-}
  [[ $name != notifications-* || $input == *'"id"'* ]] || return 0
  [[ $input =~ $number ]] || return
  id=${BASH_REMATCH[1]}
  if [[ $name == initialize ]]; then
    [[ $input =~ $version ]] || return
    name+=-${BASH_REMATCH[1]}
  fi
  IFS= read -r rest 2>/dev/null <"$lib/handshake/$name" || return
  printf '{"jsonrpc":"2.0","id":%s,%s\n' "$id" "$rest" || exit 0
}

# Reads the next line into $input. It fails at the end of input, and when the client has died.
next_line() {
  local rest='' result began
  while true; do
    input='' began=$SECONDS
    IFS= read -r -t 2 -n 1 input
    result=$?
    # A read that times out has said 142 since bash 4, and 1 before; there, the clock tells which.
    [[ $BASH_VERSION != 3.* ]] || ((result == 0 || SECONDS == began)) || result=142
    if ((result == 0)) || [[ $input ]]; then
      break
    elif ((result <= 128)) || { [[ $parent ]] && ! kill -0 "$parent" 2>/dev/null; }; then
      return 1
    fi
  done
  [[ ! $input ]] || IFS= read -r -n "$longest_line" rest
  input+=$rest
}

relay() {
  local hello='' parent='' lines=0 longest_line=500000
  if [[ ${WAKE_BRIDGE-} == off ]]; then
    next=hand_over
  else
    next=forward
    if connect; then exec 9<&-; else start_bridge; fi
  fi
  ((PPID <= 1)) || ! kill -0 $PPID 2>/dev/null || parent=$PPID
  while next_line; do
    request_key=''
    [[ $input ]] || continue
    ((${#input} <= longest_line)) || hand_over
    if [[ $input == *'"initialize"'* && $input == *'"clientInfo"'* ]] && ((${#input} < 16384)); then
      hello=$input
    fi
    if ((++lines > 4)) || ! answer_from_record; then
      $next
    fi
  done
  exit 0
}

forward() {
  for _ in first second; do
    if await_bridge && ask 30 --mcp-line "$hello" && [[ ! $err ]]; then
      exec 9<&-
      printf %s "$out" || exit 0
      return
    fi
    [[ $request_key ]] || break
  done
  hand_over
}

# Goes on in a JVM of this session's own, from the line in hand.
hand_over() {
  ((${#input} > longest_line)) || input+=$'\n'
  partial=1
  export WAKE_MCP_HELLO=$hello
  own_jvm mcp
}
