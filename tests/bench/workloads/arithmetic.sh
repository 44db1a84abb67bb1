# interpreter: loops of [ and arithmetic
primes=0 n=2
while [ "$n" -lt 9000 ]; do
    d=2
    while [ $((d * d)) -le "$n" ] && [ $((n % d)) -ne 0 ]; do
        d=$((d + 1))
    done
    if [ $((d * d)) -gt "$n" ]; then
        primes=$((primes + 1))
    fi
    n=$((n + 1))
done

crc=65535 byte=0
while [ "$byte" -lt 4000 ]; do
    crc=$((crc ^ (byte & 255)))
    for bit in 0 1 2 3 4 5 6 7; do
        if [ $((crc & 1)) -eq 1 ]; then
            crc=$(((crc >> 1) ^ 0xA001))
        else
            crc=$((crc >> 1))
        fi
    done
    byte=$((byte + 1))
done
echo "$primes primes, checksum $crc"
