# prints: rbenv() {
mkdir -p .rbenv/versions/3.9.0/bin
printf '#!/bin/sh\necho ruby "$@"\n' >.rbenv/versions/3.9.0/bin/ruby
chmod +x .rbenv/versions/3.9.0/bin/ruby
bash $FLAGS /usr/bin/rbenv init - bash
bash $FLAGS -c 'eval "$(rbenv init - bash)"; rbenv shell 3.9.0; rbenv versions; ruby -v; rbenv commands; rbenv which gem; echo $?'
