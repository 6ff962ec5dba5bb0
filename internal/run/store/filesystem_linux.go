package store

import (
	"cmp"
	"fmt"
	"slices"

	"golang.org/x/sys/unix"
)

// localMagic lists the types of filesystem that belong to one host and can map memory.
var localMagic = []uint32{
	unix.EXT4_SUPER_MAGIC, // ext2 and ext3 too
	unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, unix.BCACHEFS_SUPER_MAGIC,
	unix.TMPFS_MAGIC, unix.RAMFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC,
	0x2fc12fc1, // ZFS
}

// networkMagic maps the type that statfs reports to a name.
var networkMagic = map[uint32]string{
	unix.NFS_SUPER_MAGIC:   "NFS",
	unix.SMB_SUPER_MAGIC:   "SMB",
	unix.SMB2_SUPER_MAGIC:  "SMB",
	unix.CIFS_SUPER_MAGIC:  "CIFS",
	unix.CEPH_SUPER_MAGIC:  "Ceph",
	unix.FUSE_SUPER_MAGIC:  "FUSE",
	unix.AFS_SUPER_MAGIC:   "AFS",
	unix.AFS_FS_MAGIC:      "AFS",
	unix.CODA_SUPER_MAGIC:  "Coda",
	unix.OCFS2_SUPER_MAGIC: "OCFS2",
	unix.V9FS_MAGIC:        "9P",
	0x0bd00bd0:             "Lustre",
	0x47504653:             "GPFS",
	0x19830326:             "BeeGFS",
	0xaad7aaea:             "PanFS",
	0x01161970:             "GFS2",
	0x20030528:             "OrangeFS",
	0x18031977:             "WekaFS",
	0x786f4256:             "VirtualBox shared folder",
}

func detectNetwork(dir string) string {
	var info unix.Statfs_t
	if unix.Statfs(dir, &info) != nil {
		return "of unknown type"
	}
	return nameUnlessLocal(uint32(info.Type))
}

func nameUnlessLocal(magic uint32) string {
	if slices.Contains(localMagic, magic) {
		return ""
	}
	return cmp.Or(networkMagic[magic], fmt.Sprintf("of type %#x", magic))
}
