// Command idmcheck tests an application against VZP's standard for integration with its identity management.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/idmcheck/idmcheck/reports"
)

func main() {
	// go-ora gives each session the process's time zone, and the supplier's stamps may depend on it.
	// VZP's own connections come from Prague, and a verdict must not differ on a CI runner in UTC.
	time.Local = reports.Prague()
	ctx, stop := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		// A second Ctrl-C gives up on cleanup; the journal keeps what is left. Other signals come
		// twice on their own, from a closing terminal or a CI runner.
		for interrupts := 0; interrupts < 2; stop() {
			if <-signals == os.Interrupt {
				interrupts++
			}
		}
		os.Exit(exitIncomplete)
	}()
	// A reader that closes the pipe must not end the run before its cleanup.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
