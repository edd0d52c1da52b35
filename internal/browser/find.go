package browser

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/idmcheck/idmcheck/internal/text"
)

// ErrMissing means that there is no browser that starts.
var ErrMissing = errors.New("no browser")

// Find returns the configured browser, or else the first on PATH or in its usual place.
func Find(configured string) (string, error) {
	if wanted := cmp.Or(configured, os.Getenv("IDMCHECK_BROWSER")); wanted != "" {
		path, err := exec.LookPath(wanted)
		if err != nil {
			return "", text.Wrap(ErrMissing,
				text.F("There is no browser at %s; correct browser.path or IDMCHECK_BROWSER, or install Chrome, Chromium or Edge.",
					"V %s není prohlížeč; opravte browser.path nebo IDMCHECK_BROWSER, případně nainstalujte Chrome, Chromium nebo Edge.",
					wanted))
		}
		return path, nil
	}
	candidates := []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge", "microsoft-edge-stable",
		"msedge",
		"/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge", "/snap/bin/chromium",
	}
	for _, app := range []string{"Google Chrome", "Chromium", "Microsoft Edge"} {
		candidates = append(candidates, "/Applications/"+app+".app/Contents/MacOS/"+app)
	}
	for _, program := range []string{
		`Google\Chrome\Application\chrome.exe`, `Microsoft\Edge\Application\msedge.exe`, `Chromium\Application\chrome.exe`,
	} {
		for _, root := range []string{"ProgramFiles", "ProgramFiles(x86)", "LocalAppData"} {
			if dir := os.Getenv(root); dir != "" {
				candidates = append(candidates, filepath.Join(dir, program))
			}
		}
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	return "", text.Wrap(ErrMissing,
		text.T("No browser was found; install Chrome, Chromium (apt-get install chromium) or Edge, or set browser.path.",
			"Nebyl nalezen prohlížeč; nainstalujte Chrome, Chromium (apt-get install chromium) nebo Edge, případně nastavte browser.path."))
}
