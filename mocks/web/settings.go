package web

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"path/filepath"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/mocks/store"
)

// Settings writes the files that the esso and rap sections name, and returns those sections.
// The site is served at both addresses.
func (s *Site) Settings(dir, address, secondAddress string) (string, error) {
	s.addresses.Store(&[2]string{address, strings.Replace(secondAddress, "127.0.0.1", "localhost", 1)})
	var icon bytes.Buffer
	err := png.Encode(&icon, image.NewGray(image.Rect(0, 0, 32, 32)))
	neighbour := fmt.Sprintf(`{"url": %q, "title": "Mzdy"}`, s.Pick("login-shared-url", address+"/*", "https://mzdy.example/login"))
	err = errors.Join(err, files.Write(filepath.Join(dir, "mzdy-profile.json"), []byte(neighbour)),
		files.Write(filepath.Join(dir, "icon.png"), []byte(s.Pick("rap-icon-not-an-image", "<html>404</html>", icon.String()))))
	return s.esso(address) + s.rap(address, secondAddress), err
}

func (s *Site) esso(address string) string {
	common := "esso:\n  other_profiles: [mzdy-profile.json]\n"
	if s.Has("login-desktop", "desktop-generic-title", "desktop-generic-window") {
		return common + fmt.Sprintf("  kind: windows\n  title: %s\n  class: \"#32770\"\n  executable: %s\n",
			s.Pick("desktop-generic-title", "Přihlášení", "Finanční agenda – přihlášení"), s.Pick("desktop-generic-window", "javaw.exe",
				"fin.exe"))
	}
	account := fmt.Sprintf("  account: {user: %s, password: %s}\n", store.TestLogin, store.TestPassword)
	return common + fmt.Sprintf("  url: %[1]s/login\n  other_pages: [\"%[1]s/auth/reset\", \"%[1]s/password\"]\n", address) +
		s.Pick("login-kerberos", "  attest_sign_on: true\n", account) + // the mock has no domain to give tickets
		s.Pick("login-identity-provider", fmt.Sprintf("  origins: [%q]\n", s.addresses.Load()[1]), "") +
		s.Pick("login-third-field", "  extra_fields: [{selector: \"[name=database]\", value: FIN}]\n", "")
}

func (s *Site) rap(address, secondAddress string) string {
	launch := "  type: " + s.Pick("rap-unknown-type", "WEB", "URL") + "\n  url: " +
		s.Pick("rap-relative-url", "fin/login", address+s.Pick("rap-wrong-page", "/intranet", "/")) + "\n"
	switch {
	case s.Has("rap-exe", "rap-exe-without-program"):
		launch = "  type: EXE\n" + s.Pick("rap-exe", "  command: 'C:\\Program Files\\FIN\\fin.exe'\n  parameters: /sso\n", "")
	case s.Has("rap-host", "rap-server-not-deployed"):
		launch = fmt.Sprintf("  type: HOST\n  servers: [\"%s/\", \"%s%s\"]\n", address, secondAddress, s.Pick("rap-host", "/", "/missing"))
	}
	return "rap:\n  name: Finance\n" + s.Pick("rap-no-description", "", "  description: Finanční agenda\n") + "  icon: icon.png\n" + launch
}
