# system: source three libraries and call little of them
# The benchmark makes ../lib from library.in: three files, each of 12 copies under other names.
seq 300 | /usr/bin/xargs -n 1 "$SH" -c '
    . ../lib/net.sh
    . ../lib/disk.sh
    . ../lib/log.sh
    net3_has_word "lan wan" wan'
echo "$?"
