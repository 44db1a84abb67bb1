# interpreter: eval over thousands of variables
config_set() { eval "config_${1}_$2=\$3"; }
config_get() { eval "$1=\${config_${2}_$3:-\$4}"; }

total=0
for pass in 1 2 3 4; do
    i=0
    while [ "$i" -lt 2000 ]; do
        config_set "port$i" name "lan$i"
        config_set "port$i" mtu $((1400 + (i * pass) % 100))
        i=$((i + 1))
    done
    i=0
    while [ "$i" -lt 2000 ]; do
        config_get name "port$i" name unknown
        config_get mtu "port$i" mtu 1500
        config_get vlan "port$i" vlan 1
        total=$((total + mtu + vlan + ${#name}))
        [ $((i % 3)) -ne 0 ] || unset "config_port${i}_name" "config_port${i}_mtu"
        i=$((i + 1))
    done
done
echo "$total"
