# system: $(echo | sed)
i=0
while [ "$i" -lt 200 ]; do
    name=$(echo "dev-eth$i.device" | /bin/sed 's/^dev-//')
    i=$((i + 1))
done
echo "$name"
