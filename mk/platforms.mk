.PHONY: test-platforms

# Runs the arm64 and Windows builds on an amd64 Linux. It needs Debian's qemu-user, wine,
# wine64 and gcc-mingw-w64-x86-64-win32, and is no part of CI.
test-platforms:
	go test -tags platforms -count=1 -v -timeout 20m ./test/platforms
