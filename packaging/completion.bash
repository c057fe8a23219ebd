# shellcheck shell=bash
# Completes p2000's commands, verbs, options and choices, all read from its own --help.

# _p2000_forms P2000 [COMMAND] prints what may follow, a line each: "user add USER", "--rom FILE".
_p2000_forms() {
    "$@" --help 2>/dev/null |
        sed -n -E -e 's/^(usage:| {6}) p2000 [a-z]+ //p' -e 's/^  ([-a-z])/\1/p' | sed 's/  .*//'
}

_p2000() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local forms candidates verb='' value i
    if ((COMP_CWORD == 1)); then
        candidates="$(_p2000_forms "$1") --help --version"
    else
        forms=$(_p2000_forms "$1" "${COMP_WORDS[1]}")
        [[ $previous =~ ^--[-a-z0-9]+$ ]] &&
            value=$(grep -o -m 1 -e "$previous [^] ]*" <<<"$forms" | cut -d ' ' -f 2)
        if [[ $value == *\|* ]]; then
            candidates=$(tr '|' '\n' <<<"$value" | grep -v '[A-Z]')
        elif [[ $current == -* ]]; then
            candidates="$(grep -o -e '--[-a-z0-9]*' <<<"$forms" | sort -u) --help"
        elif [[ -z $value ]]; then
            for ((i = 2; i < COMP_CWORD; i++)); do
                [[ ${COMP_WORDS[i]} == -* || ${COMP_WORDS[i - 1]} == -* ]] || verb+="${COMP_WORDS[i]} "
            done
            candidates=$(awk -v verb="$verb" 'substr($0, 1, length(verb)) == verb {
                $0 = substr($0, length(verb) + 1); if ($1 ~ /^[a-z][-a-z]*$/) print $1 }' \
                <<<"$forms" | sort -u)
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$current")
}

complete -o default -F _p2000 p2000
