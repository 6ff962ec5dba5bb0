package store

import "testing"

func TestOnlyKnownLocalFilesystemsGetAWriteAheadLog(t *testing.T) {
	for magic, want := range map[uint32]string{0xef53: "", 0x58465342: "", 0x19830326: "BeeGFS", 0x12345678: "of type 0x12345678"} {
		if got := nameUnlessLocal(magic); got != want {
			t.Errorf("%#x is %q, want %q", magic, got, want)
		}
	}
}
