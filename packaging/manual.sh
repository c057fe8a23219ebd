#!/usr/bin/env bash
# usage: manual.sh P2000 TEMPLATE OUTPUT
# Writes the man page. Each command's part is its own --help, so that the two cannot differ.
set -euo pipefail
p2000=$1

# A help text's "  TERM  meaning" lines become a list. The machine options are given once.
help_as_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
        function end_usage() { if (usage) print ".fi"; usage = 0 }
        /^command / { print ".SS p2000 " $2; repeated = 0; next }
        /^usage: / { usage = 1; print ".nf" }
        usage && NF { line = substr($0, 8); gsub(/   +/, "\n    ", line)
                      sub(/^\n/, "", line); print line; next }
        !NF { end_usage(); gap = 1; next }
        /^  \\-\\-model / && models++ { print ".IP\nAs for\n.BR \"p2000 run\" ."; repeated = 1 }
        repeated { next }
        /^  [^ ]/ { end_usage(); split(substr($0, 3), parts, /  +/); gap = 0
                    print ".TP\n\\fB" parts[1] "\\fR"
                    if (2 in parts) print "\\&" parts[2]; next }
        { if (gap) print ".PP"; gap = 0; sub(/^ +/, ""); print "\\&" $0 }
        END { end_usage() }'
}

commands() {
    local command
    for command in $("$p2000" --help | awk '/^  [a-z]/ { print $1 }'); do
        printf 'command %s\n%s\n\n' "$command" "$("$p2000" "$command" --help)"
    done | help_as_roff
}

version=$("$p2000" --version)
while IFS= read -r line; do
    if [[ $line == @COMMANDS@ ]]; then
        commands
    else
        printf '%s\n' "${line//@VERSION@/$version}"
    fi
done <"$2" | gzip -9n >"$3"
