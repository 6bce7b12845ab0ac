/* OpenBSD's malloc types: those of its 2016 manual, and those it has today. */
#ifndef M9_KERNEL_MALLOC_TYPES_H
#define M9_KERNEL_MALLOC_TYPES_H

#define M_FREE	      0
#define M_DEVBUF      2
#define M_DEBUG	      3
#define M_PCB	      4
#define M_RTABLE      5
#define M_PF	      6
#define M_FTABLE      7
#define M_IFADDR      9
#define M_IFGROUP     10
#define M_SYSCTL      11
#define M_COUNTERS    12
#define M_SOOPTS      13
#define M_IOCTLOPS    14
#define M_IOV	      19
#define M_MOUNT	      20
#define M_NFSREQ      22
#define M_NFSMNT      23
#define M_LOG	      24
#define M_VNODE	      25
#define M_CACHE	      26
#define M_DQUOT	      27
#define M_UFSMNT      28
#define M_SHM	      29
#define M_VMMAP	      30
#define M_SEM	      31
#define M_DIRHASH     32
#define M_ACPI	      33
#define M_VMPMAP      34
#define M_FILE	      38
#define M_FILEDESC    39
#define M_SIGIO	      40
#define M_PROC	      41
#define M_SUBPROC     42
#define M_VCLUSTER    43
#define M_MFSNODE     46
#define M_NETADDR     49
#define M_NFSSVC      50
#define M_NFSD	      52
#define M_IPMOPTS     53
#define M_IPMADDR     54
#define M_IFMADDR     55
#define M_MRTABLE     56
#define M_ISOFSMNT    57
#define M_ISOFSNODE   58
#define M_MSDOSFSMNT  59
#define M_MSDOSFSFAT  60
#define M_MSDOSFSNODE 61
#define M_TTYS	      62
#define M_EXEC	      63
#define M_MISCFSMNT   64
#define M_FUSEFS      65
#define M_PFKEY	      74
#define M_TDB	      75
#define M_XDATA	      76
#define M_PAGEDEP     78
#define M_INODEDEP    79
#define M_NEWBLK      80
#define M_INDIRDEP    83
#define M_VMSWAP      92
#define M_UVMAMAP     98
#define M_UVMAOBJ     99
#define M_PINSYSCALL  100
#define M_USB	      101
#define M_USBDEV      102
#define M_USBHC	      103
#define M_WITNESS     104
#define M_MEMDESC     105
#define M_CRYPTO_DATA 108
#define M_CREDENTIALS 110
#define M_EMULDATA    112
#define M_IP6OPT      123
#define M_IP6NDP      124
#define M_TEMP	      127
#define M_NTFSMNT     128
#define M_NTFSNTNODE  129
#define M_NTFSFNODE   130
#define M_NTFSDIR     131
#define M_NTFSNTHASH  132
#define M_NTFSNTVATTR 133
#define M_NTFSRDATA   134
#define M_NTFSDECOMP  135
#define M_NTFSRUN     136
#define M_KEVENT      137
#define M_SYNCACHE    139
#define M_UDFMOUNT    140
#define M_UDFFENTRY   141
#define M_UDFFID      142
#define M_AGP	      144
#define M_DRM	      145
#define M_LAST	      146

/* The manual's spellings of three that the source spells otherwise. */
#define M_NTFSNODE  M_NTFSFNODE
#define M_NTFSHASH  M_NTFSNTHASH
#define M_NTFSVATTR M_NTFSNTVATTR

/* X(symbol, name in vmstat -m) for each. */
#define M9K_MALLOC_TYPES(X)              \
	X(M_FREE, "free")                \
	X(M_DEVBUF, "devbuf")            \
	X(M_DEBUG, "debug")              \
	X(M_PCB, "pcb")                  \
	X(M_RTABLE, "rtable")            \
	X(M_PF, "pf")                    \
	X(M_FTABLE, "fragtbl")           \
	X(M_IFADDR, "ifaddr")            \
	X(M_IFGROUP, "ifgroup")          \
	X(M_SYSCTL, "sysctl")            \
	X(M_COUNTERS, "counters")        \
	X(M_SOOPTS, "soopts")            \
	X(M_IOCTLOPS, "ioctlops")        \
	X(M_IOV, "iov")                  \
	X(M_MOUNT, "mount")              \
	X(M_NFSREQ, "NFS req")           \
	X(M_NFSMNT, "NFS mount")         \
	X(M_LOG, "log")                  \
	X(M_VNODE, "vnodes")             \
	X(M_CACHE, "namecache")          \
	X(M_DQUOT, "UFS quota")          \
	X(M_UFSMNT, "UFS mount")         \
	X(M_SHM, "shm")                  \
	X(M_VMMAP, "VM map")             \
	X(M_SEM, "sem")                  \
	X(M_DIRHASH, "dirhash")          \
	X(M_ACPI, "ACPI")                \
	X(M_VMPMAP, "VM pmap")           \
	X(M_FILE, "file")                \
	X(M_FILEDESC, "file desc")       \
	X(M_SIGIO, "sigio")              \
	X(M_PROC, "proc")                \
	X(M_SUBPROC, "subproc")          \
	X(M_VCLUSTER, "VFS cluster")     \
	X(M_MFSNODE, "MFS node")         \
	X(M_NETADDR, "Export Host")      \
	X(M_NFSSVC, "NFS srvsock")       \
	X(M_NFSD, "NFS daemon")          \
	X(M_IPMOPTS, "ip_moptions")      \
	X(M_IPMADDR, "in_multi")         \
	X(M_IFMADDR, "ether_multi")      \
	X(M_MRTABLE, "mrt")              \
	X(M_ISOFSMNT, "ISOFS mount")     \
	X(M_ISOFSNODE, "ISOFS node")     \
	X(M_MSDOSFSMNT, "MSDOSFS mount") \
	X(M_MSDOSFSFAT, "MSDOSFS fat")   \
	X(M_MSDOSFSNODE, "MSDOSFS node") \
	X(M_TTYS, "ttys")                \
	X(M_EXEC, "exec")                \
	X(M_MISCFSMNT, "miscfs mount")   \
	X(M_FUSEFS, "fusefs mount")      \
	X(M_PFKEY, "pfkey data")         \
	X(M_TDB, "tdb")                  \
	X(M_XDATA, "xform_data")         \
	X(M_PAGEDEP, "pagedep")          \
	X(M_INODEDEP, "inodedep")        \
	X(M_NEWBLK, "newblk")            \
	X(M_INDIRDEP, "indirdep")        \
	X(M_VMSWAP, "VM swap")           \
	X(M_UVMAMAP, "UVM amap")         \
	X(M_UVMAOBJ, "UVM aobj")         \
	X(M_PINSYSCALL, "pinsyscall")    \
	X(M_USB, "USB")                  \
	X(M_USBDEV, "USB device")        \
	X(M_USBHC, "USB HC")             \
	X(M_WITNESS, "witness")          \
	X(M_MEMDESC, "memdesc")          \
	X(M_CRYPTO_DATA, "crypto data")  \
	X(M_CREDENTIALS, "IPsec creds")  \
	X(M_EMULDATA, "emuldata")        \
	X(M_IP6OPT, "ip6_options")       \
	X(M_IP6NDP, "NDP")               \
	X(M_TEMP, "temp")                \
	X(M_NTFSMNT, "NTFS mount")       \
	X(M_NTFSNTNODE, "NTFS node")     \
	X(M_NTFSFNODE, "NTFS fnode")     \
	X(M_NTFSDIR, "NTFS dir")         \
	X(M_NTFSNTHASH, "NTFS hash")     \
	X(M_NTFSNTVATTR, "NTFS attr")    \
	X(M_NTFSRDATA, "NTFS data")      \
	X(M_NTFSDECOMP, "NTFS decomp")   \
	X(M_NTFSRUN, "NTFS vrun")        \
	X(M_KEVENT, "kqueue")            \
	X(M_SYNCACHE, "SYN cache")       \
	X(M_UDFMOUNT, "UDF mount")       \
	X(M_UDFFENTRY, "UDF file entry") \
	X(M_UDFFID, "UDF file id")       \
	X(M_AGP, "AGP Memory")           \
	X(M_DRM, "DRM")

#endif
