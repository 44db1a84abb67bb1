# applet: mapfile, and a walk over its lines
printf 'line %s of the table\n' {1..20000} >table
length=0
for pass in 1 2 3 4 5; do
    mapfile -t lines <table
    for line in "${lines[@]}"; do
        ((length += ${#line}))
    done
done
echo "$length ${#lines[@]} ${lines[-1]}"
