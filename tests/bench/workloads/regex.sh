# bash: [[ =~ ]] in a loop
# not for ksh93: it has no BASH_REMATCH
address='^([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,3})$'
partition='^/dev/(sd[a-z]+|mmcblk[0-9]+p|nvme[0-9]+n[0-9]+p)([0-9]+)$'
i=0 sum=0
while [[ $i -lt 1500 ]]; do
    for word in "192.0.2.$((i % 256))" "/dev/mmcblk0p$((i % 8))" "version 6.$i-rc2" "no match here"; do
        if [[ $word =~ $address ]]; then
            sum=$((sum + BASH_REMATCH[4]))
        elif [[ $word =~ $partition ]]; then
            sum=$((sum + BASH_REMATCH[2]))
        elif [[ $word =~ [0-9]+\.[0-9]+ ]]; then
            sum=$((sum + ${#BASH_REMATCH[0]}))
        fi
    done
    i=$((i + 1))
done
echo "$sum"
