# bash: searches that fail in a 30 KB log, which has many near misses
# not for ksh93: it has no BASH_REMATCH
log= i=0
while [[ $i -lt 400 ]]; do
    log+="port $i: link is up, receiver ready, rate=$((i * 7)) kbit, next report in a minute; "
    i=$((i + 1))
done
i=0 found=0
while [[ $i -lt 200 ]]; do
    for wanted in 'rate=[0-9]+x' 'retries=[0-9]+' '(error|warning): [a-z]+' 'link is (down|lost)'; do
        [[ $log =~ $wanted ]] && found=$((found + 1))
    done
    i=$((i + 1))
done
[[ "$log rate=12x" =~ rate=[0-9]+x ]]
echo "$found ${BASH_REMATCH[0]}"
