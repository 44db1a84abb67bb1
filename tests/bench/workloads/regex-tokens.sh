# bash: a tokeniser, which matches at the start of the rest of a 12 KB text
# not for ksh93: it has no BASH_REMATCH
token='^([a-z_]+|[0-9]+|[0-9]+\.[0-9]+|"[^"]*"|=|==| +|[(){};,])'
rest= i=0
while [[ ${#rest} -lt 12000 ]]; do
    rest+="if (count == $i) { ratio = $i.25; say(\"line $i\", ratio); } "
    i=$((i + 1))
done
count=0 longest=0
while [[ $rest =~ $token ]]; do
    length=${#BASH_REMATCH[1]}
    rest=${rest:length}
    count=$((count + 1)) longest=$((length > longest ? length : longest))
done
echo "$count $longest ${#rest}"
