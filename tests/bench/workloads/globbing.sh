# system: globbing with file tests
# The benchmark makes ../tree: 20 folders, each of 60 files, a link and a folder.
files=0 folders=0 links=0 programs=0 configs=0 pass=0
while [ "$pass" -lt 20 ]; do
    for folder in ../tree/*/; do
        for path in "$folder"*; do
            if [ -L "$path" ]; then
                links=$((links + 1))
            elif [ -d "$path" ]; then
                folders=$((folders + 1))
            elif [ -f "$path" ] && [ -r "$path" ]; then
                files=$((files + 1))
            fi
        done
    done
    for path in ../tree/*/S[0-9][0-9]*.sh; do
        [ -x "$path" ] && programs=$((programs + 1))
    done
    for path in ../tree/unit1?/*.conf; do
        [ -s "$path" ] && configs=$((configs + 1))
    done
    pass=$((pass + 1))
done
echo "$files $folders $links $programs $configs"
