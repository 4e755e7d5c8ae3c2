# shellcheck shell=bash
# bash completion for hushpick, which lists the candidates itself.

_hushpick() {
    local cur words cword
    # shellcheck disable=SC2034 # _init_completion sets these two as well
    local prev split
    _init_completion -s -n : || return

    local typed=("${words[@]:1:cword-1}")
    [[ $split == false ]] || typed+=("$prev")
    mapfile -t COMPREPLY < <("${words[0]/#\~/$HOME}" __complete "${typed[@]}" "$cur" 2>/dev/null | sort -u)
    if [[ ${COMPREPLY[0]-} == :file ]]; then
        COMPREPLY=()
        _filedir
    fi
}

complete -F _hushpick hushpick
