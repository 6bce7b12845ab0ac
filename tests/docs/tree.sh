# For page.sh: make SYS a copy of the small NetBSD tree, with stand-ins for the
# two files of a real one that docs/kernel-trees.md uses.
fixture=tests/tree/netbsd/src
SYS="$work/my kernel/$fixture/sys"

# The fixture borrows the bundled headers, by a path that leads out of it.
mkdir -p "$work/my kernel/${fixture%/*}" "$work/my kernel/include"
cp -R "$SOURCE/$fixture" "$work/my kernel/$fixture"
cp -R "$SOURCE/include/kernel" "$work/my kernel/include"

# supplies HEADER FILE PROTOTYPE BODY
supplies() {
	mkdir -p "$SYS/${1%/*}" "$SYS/${2%/*}"
	echo "$3;" >>"$SYS/$1"
	echo "$3 { $4 }" >"$SYS/$2"
}

# The dialect builds on this header, once a tree has it.
mkdir -p "$SYS/uvm"
cat >"$SYS/uvm/uvm_extern.h" <<'END'
#include <sys/errno.h>
typedef unsigned long vaddr_t, vsize_t, vmem_addr_t, vmem_size_t;
typedef unsigned uvm_flag_t, vm_flag_t;
typedef struct vmem vmem_t;
extern int physmem;
enum { UVM_KMF_ZERO = 1, UVM_KMF_NOWAIT = 2, VM_NOSLEEP = 2 };
#define round_page(size) (((size) + 4095) & ~4095UL)
END

supplies sys/systm.h lib/libkern/crc32.c \
    'unsigned crc32(unsigned sum, const unsigned char *p, unsigned long size)' \
    'while (size-- != 0) sum += *p++; return sum;'
supplies uvm/uvm_extern.h uvm/uvm_pdaemon.c \
    'void uvm_estimatepageable(int *active, int *inactive)' \
    '*active = *inactive = 0;'
