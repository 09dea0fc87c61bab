# Types a line and Tab into an interactive zsh, and prints the last word as it then stands.
# Usage: zsh -f complete.zsh FOLDER-OF-COMPLETIONS LINE
zmodload zsh/zpty
zpty shell TERM=vt100 zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload -U compinit; compinit -u -D"
# Ctrl-G reports the last word. The markers are split so that their echo is not taken for them.
zpty -w shell 'report() { print -r -- "<""<${${(z)BUFFER}[-1]}>"">" }'
zpty -w shell 'zle -N report; bindkey "^G" report; PS1="rea""dy%% "'
zpty -r shell output '*ready%*'
zpty -w -n shell "$2"$'\t\a'
zpty -r shell output '*<<*>>*'
zpty -d shell
print -r -- "${${output##*<<}%%>>*}"
