# prints: complete -F _longopt ls
cp /etc/skel/.bashrc /etc/skel/.profile .
echo 'echo leaving' >.bash_logout
TERM=xterm-color bash --login $FLAGS -i 2>errors <<'END'
echo "$BASH_COMPLETION_VERSINFO $PS1"
complete -p | sort
shopt -p extglob progcomp histappend
declare -f _filedir _init_completion
COMP_WORDS=(cd /et) COMP_CWORD=1 COMP_LINE='cd /et' COMP_POINT=6; _cd 2>/dev/null; echo "${COMPREPLY[@]}"
END
echo "status $?"
# Beside the trace and the prompts, only the lack of a terminal may be mentioned.
[ -n "$FLAGS" ] || ! grep -ao '\(bash\|line [0-9]*\): .*' errors | grep -v 'job control\|terminal'
