package oranet

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

func folderWith(t *testing.T, contents map[string]string) string {
	dir := t.TempDir()
	for name, content := range contents {
		path := filepath.Join(dir, name)
		NewWithT(t).Expect(os.MkdirAll(filepath.Dir(path), 0o700)).To(Succeed())
		NewWithT(t).Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
	}
	return dir
}

const companyFile = `# Síťové názvy (spravuje DBA
LISTENER_FIN = (ADDRESS = (PROTOCOL = TCP)(HOST = local)(PORT = 1521))
BROKEN = (DESCRIPTION = (ADDRESS = (HOST = lost)
FIN,
 fin_test.world =   # two names
  (DESCRIPTION =
    (ADDRESS = (PROTOCOL = TCP)(HOST = db)(PORT = 1522))
#   (ADDRESS = (PROTOCOL = TCP)(HOST = old)(PORT = 1522))

    (SECURITY = (SSL_SERVER_CERT_DN = "CN=db #1,
      O=Dodavatel"))
    (CONNECT_DATA = (SERVICE_NAME = FIN))
  ))
TWICE = first/FIN
  ifile = "více\další.ora"
`

func TestAFileAsCompaniesKeepIt(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n"} {
		g := NewWithT(t)
		t.Setenv("TNS_ADMIN", folderWith(t, map[string]string{
			"TNSNAMES.ORA":   "\ufeff" + strings.ReplaceAll(companyFile, "\n", lineEnd),
			"více/další.ora": "# Novák, Nov\xe1k\nIFILE=../TNSNAMES.ORA\nTWICE=\n second/FIN",
		}))
		names, err := ReadNames("")
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(names.Aliases()).To(Equal([]string{"FIN", "FIN_TEST.WORLD", "TWICE"}))
		for alias, want := range map[string]string{
			"fin":            "[db:1522/FIN]",
			"FIN_TEST.World": "[db:1522/FIN]",
			"twice":          "[second:1521/FIN]",
		} {
			routes, err := names.Routes(alias)
			g.Expect(fmt.Sprint(routes), err).To(Equal(want))
		}
		g.Expect(names.Routes("FIN")).To(HaveExactElements(HaveField("ServerDN", "CN=db #1, O=Dodavatel")))
		g.Expect(names.Routes("BROKEN")).Error().To(MatchError(ContainSubstring(":3: BROKEN: ADDRESS lacks its closing parenthesis")))
		g.Expect(names.Routes("FIN_TEST")).Error().To(MatchError(ContainSubstring("did you mean FIN_TEST.WORLD")))
	}
}

func TestWhatLiesBesideTheFileCounts(t *testing.T) {
	const entries = "FIN.PROD = prod/FIN\nFIN.TEST = test/FIN\n"
	for want, contents := range map[string]map[string]string{
		"test:1521/FIN":               {"tnsnames.ora": entries, "sqlnet.ora": "names.default_domain = test\r\n"},
		"no alias FIN":                {"tnsnames.ora": entries, "sqlnet.ora": "# NAMES.DEFAULT_DOMAIN = test"},
		"an IFILE could not be read":  {"tnsnames.ora": "IFILE=gone.ora"},
		"and names are not looked up": {"tnsnames.ora": entries, "sqlnet.ora": "NAMES.DIRECTORY_PATH= (TNSNAMES, LDAP)"},
		"not looked up in LDAP":       {"ldap.ora": "DIRECTORY_SERVERS=(oid:389)"},
		"tnsnames.ora: no such file":  {},
	} {
		var routes []Route
		names, err := ReadNames(folderWith(t, contents))
		if err == nil {
			routes, err = names.Routes("FIN")
		}
		NewWithT(t).Expect(fmt.Sprint(routes, err)).To(ContainSubstring(want))
	}
}
