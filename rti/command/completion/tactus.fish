# Completion of `tactus` for fish.
function __tactus_complete
    set -l typed (commandline -opc)
    set -l begun (commandline -ct)
    set -l found ($typed[1] --complete $typed[2..] "$begun" 2>/dev/null)
    or return
    if set -q found[1]
        printf '%s\n' $found
    else
        __fish_complete_path "$begun"
    end
end
complete -c tactus -f -a '(__tactus_complete)'
