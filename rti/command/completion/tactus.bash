# shellcheck shell=bash
# Completion of `tactus` for bash.
_tactus() {
  local line=${COMP_LINE:0:COMP_POINT} words found
  # COMP_WORDS would split them at = and : too.
  read -ra words <<<"$line"
  [[ $line != *[[:space:]] ]] || words+=("")
  found=$("$1" --complete "${words[@]:1}" 2>/dev/null) || compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(printf %s "$found")
  [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _tactus tactus
