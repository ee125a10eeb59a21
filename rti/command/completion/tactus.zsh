#compdef tactus
# Completion of `tactus` for zsh.
_tactus() {
  local -a found
  local lines
  lines=$(${words[1]} --complete "${(@Q)words[2,CURRENT]}" 2>/dev/null) || return 1
  found=(${(f)lines})
  if (( ! $#found )); then
    _files
  elif [[ $found[1] == *= ]]; then
    compadd -S '' -a found
  else
    compadd -a found
  fi
}
# It may have been found in fpath, or been sourced.
if [[ $funcstack[1] == _tactus ]]; then _tactus "$@"; else compdef _tactus tactus; fi
