#!/usr/bin/env bash
# Builds wake and installs it for this user.
set -euo pipefail

usage='Usage: ./install.sh [--prefix DIR] [PROJECT_DIR]

Builds wake, and installs DIR/bin/wake and DIR/bin/wake-mcp (DIR defaults to ~/.local).
Then runs "wake init" in PROJECT_DIR, or "wake demo" if none is given.'

fail() {
  printf 'error: %s\nhint: %s\n' "$1" "$2" >&2
  exit 1
}

prefix=~/.local
project=''
while (($#)); do
  case $1 in
    -h | --help) echo "$usage" && exit ;;
    --prefix=*) prefix=${1#*=} ;;
    --prefix) prefix=${2-} && shift $(($# > 1)) ;;
    -*) fail "There is no option $1." 'Run ./install.sh --help.' ;;
    *)
      [[ ! $project ]] || fail 'More than one project was given.' 'Give one, and run "wake init" in the others.'
      project=$1
      ;;
  esac
  shift
done
[[ $prefix ]] || fail '--prefix needs a folder.' 'For example: --prefix ~/.local'
[[ ! $project || -d $project ]] || fail "There is no folder $project." 'Give the folder of an existing project.'
[[ $prefix != \~/* ]] || prefix=~/${prefix#\~/}
{ mkdir -p "$prefix/bin" && [[ -w $prefix/bin ]]; } || fail "Cannot write to $prefix/bin." 'Choose another folder with --prefix.'
prefix=$(CDPATH='' cd -- "$prefix" && pwd)
[[ $prefix != *:* ]] || fail "$prefix has a colon in it, which PATH cannot hold." 'Choose another folder with --prefix.'
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)

javac=javac
[[ ! ${JAVA_HOME-} || ! -x $JAVA_HOME/bin/javac ]] || javac=$JAVA_HOME/bin/javac
release=$("$javac" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p') || true
((${release:-0} >= 17)) || fail 'wake needs a JDK 17 or later.' 'Install one, and put it on PATH or in JAVA_HOME.'
command -v mvn >/dev/null || fail 'wake is built with Maven, which is not on PATH.' 'Install Maven 3.8 or later.'

echo 'Building wake. The first time, Maven downloads its libraries.'
log=$(mktemp)
trap 'rm -f "$log"' EXIT
if ! (cd "$here" && LC_ALL=C.UTF-8 mvn --batch-mode -Dquick -Dmaven.test.skip package) >"$log" 2>&1; then
  tail -n 40 "$log" >&2
  fail 'The build failed.' "Maven's last lines are above."
fi
bash "$here/wake-cli/src/main/sh/lay-out" "$here/wake-cli/target/wake.jar" "$prefix"
printf 'Installed %s in %s.\n\n' "$("$prefix/bin/wake" --version)" "$prefix/bin"

status=0
if [[ $project ]]; then
  (CDPATH='' cd -- "$project" && "$prefix/bin/wake" init) || status=$?
else
  "$prefix/bin/wake" demo || status=$?
fi

found=$(command -v wake) || true
if [[ ! $found -ef $prefix/bin/wake ]]; then
  if [[ :$PATH: == *":$prefix/bin:"* ]]; then
    printf '\nAnother wake, %s, comes before this one on your PATH.' "$found"
  else
    printf '\n%s is not on your PATH, so agents cannot find wake yet.' "$prefix/bin"
  fi
  # shellcheck disable=SC2016 # The user's shell expands it.
  printf ' Add this to your shell profile:\n  export PATH=%q:"$PATH"\n' "$prefix/bin"
fi
exit "$status"
