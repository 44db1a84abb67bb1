# system: external commands and pipelines
# not for busybox: it would run its own applets
printf '%s\n' 'eth0 up 1500' 'eth1 down 9000' 'wlan0 up 1500' 'lo up 65536' >links
i=0
while [ "$i" -lt 40 ]; do
    mkdir -p "run/$i"
    cp links "run/$i/links"
    grep ' up ' "run/$i/links" | cut -d ' ' -f 1 | sort
    count=$(wc -l <links)
    if cmp -s links "run/$i/links"; then
        basename "run/$i/$count"
    fi
    rm -r "run/$i"
    i=$((i + 1))
done
