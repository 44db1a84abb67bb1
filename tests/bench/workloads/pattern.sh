# bash: [[ == ]] in a loop
prefix=/lib/modules
i=0 modules=0 archives=0 terminals=0
while [[ $i -lt 12000 ]]; do
    for word in "/lib/modules/6.1/net/driver$i.ko" "backup-$i.tar.gz" "ttyUSB$((i % 4))" README; do
        if [[ $word == "$prefix"/*/*.ko ]]; then
            modules=$((modules + 1))
        elif [[ $word == *.tar.@(gz|xz|zst) ]]; then
            archives=$((archives + 1))
        elif [[ $word == tty[A-Z]*[0-9] && $word != ttyS* ]]; then
            terminals=$((terminals + 1))
        fi
    done
    i=$((i + 1))
done
echo "$modules $archives $terminals"
