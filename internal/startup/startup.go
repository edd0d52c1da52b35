// Package startup makes the libraries' initialisation cheaper. Go initialises packages in the order of
// their paths as far as imports allow, so this one must import next to nothing to come before them.
package startup

import (
	"os"
	"runtime"
	"runtime/debug"
)

func init() {
	hideProcesses()
	postponeFirstCollection()
}

const processFolder = "HOST_PROC"

var chosenFolder, folderChosen = os.LookupEnv(processFolder)

// hideProcesses keeps testcontainers from reading every process of the machine, which it does as it is
// initialised, only to name its session. Where it finds none, it takes a random name.
func hideProcesses() { _ = os.Setenv(processFolder, "/dev/null/none") }

// postponeFirstCollection lets short commands end without a garbage collection: initialisation alone fills
// the 4 MB that start one. The first collection restores the usual pace.
func postponeFirstCollection() {
	usual := debug.SetGCPercent(300)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

// Done ends the start-up, and leaves the environment as it was given.
func Done() {
	if folderChosen {
		_ = os.Setenv(processFolder, chosenFolder)
	} else {
		_ = os.Unsetenv(processFolder)
	}
}
