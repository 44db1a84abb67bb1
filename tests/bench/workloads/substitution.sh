# system: $(...) of builtins and functions
base_name() { echo "${1##*/}"; }

human_size() {
    if [ "$1" -ge 1024 ]; then
        printf '%dK' $(($1 / 1024))
    else
        printf '%dB' "$1"
    fi
}

i=0
while [ "$i" -lt 400 ]; do
    address=$(printf '02:00:00:00:%02x:%02x' $((i / 256)) $((i % 256)))
    device=$(base_name "/sys/class/net/eth$i")
    size=$(human_size $((i * 37)))
    label=$(echo "$device" "$address")
    echo "$label $size"
    i=$((i + 1))
done
