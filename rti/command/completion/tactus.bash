# shellcheck shell=bash
# Completion of `tactus` for bash.
_tactus() {
  local line=${COMP_LINE:0:COMP_POINT} words
  # COMP_WORDS would split them at = and : too.
  read -ra words <<<"$line"
  [[ $line != *[[:space:]] ]] || words+=("")
  mapfile -t COMPREPLY < <("$1" --complete "${words[@]:1}" 2>/dev/null)
  [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _tactus tactus
