package oranet

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
)

var (
	defaultDomain = regexp.MustCompile(`(?im)^\s*NAMES\.DEFAULT_DOMAIN\s*=\s*"?([\w.-]+)`)
	directoryPath = regexp.MustCompile(`(?im)^\s*NAMES\.DIRECTORY_PATH\s*=[^#\n]*\bLDAP\b`)
	// A folder's name may hold parentheses of its own, as Program Files (x86) does.
	walletLocation = regexp.MustCompile(`(?is)^WALLET_LOCATION\s*=.*\(\s*DIRECTORY\s*=\s*("[^"]*"|(?:[^()]|\([^()]*\))*)`)
)

// profile is the sqlnet.ora beside the file, if there is one.
func (n *Names) profile() string {
	content, _ := readText(fileIn(filepath.Dir(n.Path), "sqlnet.ora"))
	return content
}

func (n *Names) usesLDAP() bool {
	return files.Exists(fileIn(filepath.Dir(n.Path), "ldap.ora")) || directoryPath.MatchString(n.profile())
}

// profileWallet is the WALLET_LOCATION of sqlnet.ora, if this machine has a wallet there.
func (n *Names) profileWallet() string {
	var written string
	for _, setting := range split(n.profile()) {
		if match := walletLocation.FindStringSubmatch(strings.Join(setting.lines, " ")); match != nil {
			written = strings.Trim(match[1], "\"' \t")
		}
	}
	if written == "" {
		return ""
	}
	if rest, inHome := strings.CutPrefix(written, "?"); inHome {
		written = "${ORACLE_HOME}" + rest
	}
	folder := includedPath(n.Path, os.Expand(written, func(name string) string { return cmp.Or(os.Getenv(name), "$"+name) }))
	if !files.Exists(filepath.Join(folder, "cwallet.sso")) && !files.Exists(filepath.Join(folder, "ewallet.p12")) {
		return ""
	}
	return folder
}
