# system: ( ... ) of builtins
i=0 name=outer
while [ "$i" -lt 3000 ]; do
    ( : )
    (name=inner; [ "$name" = inner ]) || echo "$i"
    i=$((i + 1))
done
echo "$name"
