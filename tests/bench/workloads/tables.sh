# applet: associative arrays
declare -A count owner
for ((i = 0; i < 40000; i++)); do
    key=host$((i * 7919 % 5003))
    ((count[$key]++))
    owner[$key]=user$((i % 17))
done
sum=0
for key in "${!count[@]}"; do
    [[ ${owner[$key]} == user1* ]] && ((sum += count[$key]))
    unset "owner[$key]"
done
echo "$sum ${#count[@]} ${#owner[@]}"
