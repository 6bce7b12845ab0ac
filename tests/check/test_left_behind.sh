#!/bin/sh
# What a detach or an unload leaves behind, and a SYSINIT that counts on memory.
. "$TESTS/check/harness.sh"

leaver=$TESTS/unseen/leaver.c
checks 0 --dialect openbsd "$leaver"
checks 1 --dialect openbsd -DFORGETS=TIMEOUT "$leaver"
says "a timeout was still pending when the driver had detached"
says "$(line_of 'timeout_add_sec(&leaver_timeout, 100)' "$leaver")"
checks 1 --dialect openbsd -DFORGETS=THREAD "$leaver"
says 'kernel thread "leaver" was still running when the driver had detached'
checks 1 --dialect openbsd --afresh -DFORGETS=PADDING "$leaver"
says "7 uninitialised bytes, at offset 1 of the 16 bytes on the stack"

sed '/^int$/,$d' "$TESTS/unseen/sysinit.c" >module.c
checks 0 --dialect freebsd module.c
checks 1 --dialect freebsd -DCARELESS module.c
says "$(line_of 'table[0] = 1' module.c)"
replays_repeat
sed '/^SYSUNINIT/d' module.c >leaky.c
checks 1 --dialect freebsd leaky.c
says 'a block of 64 bytes was still allocated when module "xx" was unloaded'
