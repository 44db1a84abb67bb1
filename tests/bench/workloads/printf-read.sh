# system: printf to a file and while read
i=0
while [ "$i" -lt 8000 ]; do
    printf 'user%d:x:%d:%04x:%-12s:/home/user%d:/bin/sh\n' "$i" $((1000 + i)) $((i % 50)) "User $i" "$i"
    i=$((i + 1))
done >accounts

sum=0 letters=0
while IFS=: read -r name password uid gid comment home shell; do
    sum=$((sum + uid + 0x$gid))
    letters=$((letters + ${#name} + ${#comment} + ${#home}))
done <accounts
echo "$sum $letters"
