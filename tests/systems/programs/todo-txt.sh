# prints: (A) flash the board
printf 'export TODO_DIR=$HOME\nexport TODO_FILE=$HOME/todo.txt DONE_FILE=$HOME/done.txt REPORT_FILE=$HOME/report.txt\n' >config
todo() { bash $FLAGS /usr/bin/todo-txt -d ./config -f "$@"; echo "status $?"; }
todo add 'flash the board +bringup @lab'
todo addm 'order cables +bringup
write notes @desk'
todo pri 1 A
todo append 2 'by friday'
todo replace 3 'write the manual @desk'
todo list
todo listproj
todo listcon
todo do 2
todo del 9
todo listall bringup
todo shorthelp
