# prints: usr/lib/dracut-lib.sh
bash $FLAGS /usr/bin/dracut --debug --no-kernel --no-hostonly --no-compress --nostrip --modules 'base fs-lib shutdown' \
    --tmpdir "$HOME" image 6.1.0
echo "status $?"
cpio -it <image | sort
