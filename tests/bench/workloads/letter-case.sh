# applet: case conversion
declare -u upper
length=0
for ((i = 0; i < 30000; i++)); do
    name="Device-Name_$i of the Board"
    lower=${name,,} upper=$name title=${lower^}
    [[ ${lower^^} == "$upper" ]] && ((length += ${#title}))
done
echo "$length $lower $upper $title"
