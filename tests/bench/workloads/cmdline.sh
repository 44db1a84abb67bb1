# interpreter: case and ${v#p} over a kernel command line
cmdline='BOOT_IMAGE=/boot/vmlinuz-6.1.0 root=UUID=0b6c41de-93a2-4f0e-b7a1-5d2c8e7f1a30 ro quiet
console=tty0 console=ttyS0,115200n8 rootfstype=ext4 rootflags=noatime,errors=remount-ro rootdelay=3
ip=192.0.2.7::192.0.2.1:255.255.255.0:board:eth0:off snd_soc.index=1 usbcore.autosuspend=-1
init=/sbin/init loglevel=4 cma=64M splash'

round=0 options=0
while [ "$round" -lt 5000 ]; do
    for word in $cmdline; do
        case $word in
        root=UUID=*) root=/dev/disk/by-uuid/${word#root=UUID=} ;;
        root=*) root=${word#root=} ;;
        rootfstype=* | rootflags=*) mount="${word%%=*}:${word#*=}" ;;
        rootdelay=[0-9]*) delay=${word##*=} ;;
        console=*,*)
            console=${word#console=}
            speed=${console#*,}
            speed=${speed%%[!0-9]*}
            console=${console%,*}
            ;;
        ip=*)
            address=${word#ip=}
            address=${address%%:*}
            ;;
        init=*) init=${word##*/} ;;
        ro | rw) mode=$word ;;
        quiet | splash) quiet=yes ;;
        *.*=*) module=${word%%.*} options=$((options + 1)) ;;
        esac
    done
    round=$((round + 1))
done
echo "$root $mount $delay $console $speed $address $init $mode $quiet $module $options"
