// Command hungprobe is an ADB probe that never answers. Its child holds a connection to the given address for as long as it lives.
package main

import (
	"io"
	"net"
	"os"
	"os/exec"
)

func main() {
	if os.Args[2] != "child" {
		_ = exec.Command(os.Args[0], os.Args[1], "child").Run()
	} else if connection, err := net.Dial("tcp", os.Args[1]); err == nil {
		_, _ = io.Copy(io.Discard, connection)
	}
}
