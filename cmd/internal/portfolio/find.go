package portfolio

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Application is one configuration of a portfolio.
type Application struct{ Name, Config string }

// Find lists DIR/NAME.yaml and DIR/NAME/idmcheck.yaml, in the order of their names.
func Find(dir string) (apps []Application, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		path, extension := filepath.Join(dir, entry.Name()), filepath.Ext(entry.Name())
		app := Application{Name: entry.Name(), Config: filepath.Join(path, config.DefaultFile)}
		if slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(extension)) {
			app = Application{Name: strings.TrimSuffix(entry.Name(), extension), Config: path}
		}
		if strings.HasPrefix(entry.Name(), ".") || !files.Exists(app.Config) || isOtherList(app.Config) {
			continue
		}
		if app.Name == historyDir ||
			slices.ContainsFunc(apps, func(other Application) bool { return strings.EqualFold(other.Name, app.Name) }) {
			return nil, text.Errorf("%s: the name %s is taken; rename the file", "%s: název %s je již obsazen; soubor přejmenujte",
				app.Config, app.Name)
		}
		apps = append(apps, app)
	}
	if len(apps) == 0 {
		return nil, text.Errorf(
			"%s holds no NAME.yaml and no NAME/idmcheck.yaml",
			"%s neobsahuje žádný soubor NÁZEV.yaml ani NÁZEV/idmcheck.yaml", dir)
	}
	return apps, nil
}

// isOtherList tells waivers, attestations and policies from a configuration. A broken file counts as one, so that it is reported.
func isOtherList(path string) bool {
	root, err := yamlfile.Read(path)
	return err == nil && !root.Has("application") &&
		(root.Has("waivers") || root.Has("attestations") || root.Has("levels") || root.Has("settings"))
}

// Shard returns the I-th of N nearly equal parts, given as I/N.
func Shard(apps []Application, shard string) (part []Application, err error) {
	var index, count int
	if _, err := fmt.Sscanf(shard+"\n", "%d/%d\n", &index, &count); err != nil || index < 1 || index > count {
		return nil, text.Errorf(
			"--shard needs I/N with I from 1 to N, such as 2/4",
			"--shard očekává I/N, kde I je od 1 do N, například 2/4")
	}
	for i, app := range apps {
		if i%count == index-1 {
			part = append(part, app)
		}
	}
	return part, nil
}
