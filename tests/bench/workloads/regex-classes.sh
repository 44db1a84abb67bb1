# bash: 1,000 different expressions with classes, on a subject with an accent
# not for ksh93: it has no BASH_REMATCH
LC_ALL=C.UTF-8
i=0 sum=0
while [[ $i -lt 1000 ]]; do
    entry="^([[:upper:]][[:lower:]]+)[[:space:]]+([[:alnum:]_]+)-$i\$"
    [[ "Café table_4-$i" =~ $entry ]] && sum=$((sum + ${#BASH_REMATCH[1]} + ${#BASH_REMATCH[2]}))
    i=$((i + 1))
done
echo "$sum"
