package security

import (
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

var exampleSecret = strings.Repeat("0123456789abcdef", 4)

func loadText(t *testing.T, text string) (Policy, error) {
	path := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(Options{SecretFile: path})
}

func TestTheKeyIsTheSameHoweverTheFileWasSaved(t *testing.T) {
	// RFC 5869, worked out with Python's hmac module. Releases must agree on it.
	const want = "3e7e20f79cc44ca91ffbba5304d7564fbc8a99a9233eac0dc7c946ec209e258b"
	utf16 := "\xff\xfe" + strings.Join(strings.Split(exampleSecret+"\r\n", ""), "\x00") + "\x00"
	for _, text := range []string{exampleSecret, exampleSecret + "\n", "\uFEFF " + exampleSecret + "\r\n\r\n", utf16} {
		policy, err := loadText(t, text)
		if got := hex.EncodeToString(policy.GossipKey()); got != want {
			t.Errorf("%q gave %s; %v", text, got, err)
		}
	}
}

func TestErrorsDoNotRepeatTheSecret(t *testing.T) {
	for _, text := range []string{"", exampleSecret[:31], exampleSecret + "\n" + exampleSecret, strings.Repeat(exampleSecret, 100)} {
		_, err := loadText(t, text)
		if err == nil || !strings.Contains(err.Error(), "manyfront secret") || strings.Contains(err.Error(), exampleSecret[:16]) {
			t.Errorf("%q gave %v", text, err)
		}
	}
	if _, err := Load(Options{SecretFile: exampleSecret}); err == nil || strings.Contains(err.Error(), exampleSecret) {
		t.Errorf("the secret in place of a file name gave %v", err)
	}
}

func TestASecretFileIsPrivateAndNeverReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "secret")
	if err := WriteSecret(path); err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile(path)
	err := WriteSecret(path)
	if after, _ := os.ReadFile(path); err == nil || string(after) != string(before) || string(before) == NewSecret() {
		t.Errorf("a second secret gave %v", err)
	}
	if runtime.GOOS == "windows" {
		return
	}
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
	for mode, warnings := range map[os.FileMode]int{0o600: 0, 0o440: 1, 0o604: 1} {
		_ = os.Chmod(path, mode)
		if policy, err := Load(Options{SecretFile: path}); err != nil || len(policy.Warnings()) != warnings {
			t.Errorf("mode %v gave %q, %v", mode, policy.Warnings(), err)
		}
	}
}

func TestOnlyLoopbackIsAllowedByDefault(t *testing.T) {
	protected, _ := loadText(t, exampleSecret)
	insecure, _ := Load(Options{Insecure: true})
	for text, loopback := range map[string]bool{
		"127.0.0.1": true, "127.1.2.3": true, "::1": true, "::ffff:127.0.0.1": true, "0.0.0.0": false, "::": false, "192.0.2.1": false,
	} {
		ip := netip.MustParseAddr(text)
		if err := (Policy{}).Allow(ip); errors.Is(err, ErrUnprotected) == loopback {
			t.Errorf("%s gave %v", ip, err)
		}
		if err := errors.Join(protected.Allow(ip), insecure.Allow(ip)); err != nil {
			t.Error(err)
		}
	}
	if printed := fmt.Sprintf("%+v", protected); strings.Contains(printed, fmt.Sprintf("%d", protected.GossipKey())) {
		t.Errorf("a policy prints as %s", printed)
	}
}
