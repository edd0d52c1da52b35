//go:build interop

package interop

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

const password = "Zkusebni-Heslo-72"

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func runUntilEnd(t *testing.T, cmd *exec.Cmd) {
	NewWithT(t).Expect(cmd.Start()).To(Succeed())
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
}

// daemon runs a server until the test ends, and returns once the address answers.
func daemon(t *testing.T, cmd *exec.Cmd, address string) {
	runUntilEnd(t, cmd)
	NewWithT(t).Eventually(func() (int, error) {
		response, err := http.Get(address)
		if err != nil {
			return 0, err
		}
		defer response.Body.Close()
		return response.StatusCode, nil
	}).Should(Equal(http.StatusOK))
}

func expectLogin(t *testing.T, address, more, userField, passwordField string) {
	g, dir := NewWithT(t), t.TempDir()
	_, report := idmcheck(t, dir, 0, "login", address)
	g.Expect(report.Handover.ESSO).To(And(HaveField("User.Name", userField), HaveField("Password.Name", passwordField),
		HaveField("Submit", Not(BeNil()))))

	write(t, filepath.Join(dir, "idmcheck.yaml"), fmt.Sprintf(`{format: 1, application: {code: X}, store: adb, environment: test,
		esso: {url: %[1]q, account: {user: tester, password: %q}, %s}, rap: {type: URL, name: X, description: X, url: %[1]q}}`, address,
		password, more))
	output, report := idmcheck(t, dir, 0, "run", "--only", "esso,rap")
	for _, id := range []reports.CheckID{"esso.account.login", "esso.session.other-pages", "esso.loop.failed-login",
		"rap.target.same-login"} {
		g.Expect(report.Check(id).Status).To(Equal(reports.Passed), output)
	}
	g.Expect(report.Check("esso.loop.logout").Status).NotTo(Equal(reports.NotRun), output)

	output, report = idmcheck(t, dir, 3, "run", "--only", "esso.account.login", "--set", "esso.account.password=Spatne-Heslo-1")
	g.Expect(report.Check("esso.account.login").Reason).To(ContainSubstring("refused esso.account"), output)
}

func TestTomcatsFormExample(t *testing.T) {
	base, port := t.TempDir(), freePort(t)
	write(t, base+"/conf/web.xml", read(t, "/usr/share/tomcat10/etc/web.xml"))
	write(t, base+"/conf/users.xml", `<tomcat-users><user username="tester" password="`+password+`" roles="tomcat"/></tomcat-users>`)
	write(t, base+"/conf/server.xml", fmt.Sprintf(`<Server port="-1"><Service name="Catalina"><Connector address="127.0.0.1" port="%d"/>
		<Engine name="Catalina" defaultHost="localhost"><Realm className="org.apache.catalina.realm.MemoryRealm" pathname="conf/users.xml"/>
		<Host name="localhost"><Context path="/examples" docBase="/usr/share/tomcat10-examples/examples">
			<Resources allowLinking="true"/></Context></Host>
		</Engine></Service></Server>`, port))
	NewWithT(t).Expect(os.Mkdir(base+"/temp", 0o755)).To(Succeed())
	tomcat := exec.Command("/usr/share/tomcat10/bin/catalina.sh", "run")
	tomcat.Env = append(os.Environ(), "CATALINA_HOME=/usr/share/tomcat10", "CATALINA_BASE="+base)
	address := fmt.Sprintf("http://127.0.0.1:%d/examples/jsp/security/protected/index.jsp", port)
	daemon(t, tomcat, address)
	expectLogin(t, address, "", "j_username", "j_password")
}

func TestDjangosAdmin(t *testing.T) {
	dir, server := t.TempDir(), fmt.Sprint("127.0.0.1:", freePort(t))
	t.Setenv("DJANGO_SUPERUSER_PASSWORD", password)
	run(t, dir, python, "-m", "django", "startproject", "site1", ".")
	// With this, the page's language follows the browser's.
	write(t, dir+"/site1/settings.py",
		read(t, dir+"/site1/settings.py")+"\nMIDDLEWARE.insert(2, 'django.middleware.locale.LocaleMiddleware')\n")
	run(t, dir, python, "manage.py", "migrate")
	run(t, dir, python, "manage.py", "createsuperuser", "--noinput", "--username", "tester", "--email", "tester@example.com")
	django := exec.Command(python, "manage.py", "runserver", "--noreload", server)
	django.Dir = dir
	daemon(t, django, "http://"+server+"/admin/")
	expectLogin(t, "http://"+server+"/admin/", `other_pages: ["http://`+server+`/admin/password_change/"]`, "username", "password")
}

func TestDokuWiki(t *testing.T) {
	dir, server := t.TempDir(), fmt.Sprint("127.0.0.1:", freePort(t))
	for _, folder := range []string{"pages", "attic", "media", "media_attic", "media_meta", "meta", "cache", "index", "locks", "tmp",
		"log"} {
		NewWithT(t).Expect(os.MkdirAll(filepath.Join(dir, "data", folder), 0o755)).To(Succeed())
	}
	write(t, dir+"/own.php", `<?php define('DOKU_CONF', '`+dir+`/');`)
	write(t, dir+"/local.php", `<?php $conf = array_merge($conf, ['title' => 'Smlouvy', 'lang' => 'cs', 'useacl' => 1, 'updatecheck' => 0,
		'dnslookups' => 0, 'savedir' => '`+dir+`/data']);`)
	write(t, dir+"/acl.auth.php", "* @ALL 1\n")
	hash := run(t, dir, "php", "-r", "echo password_hash($argv[1], PASSWORD_BCRYPT);", password)
	write(t, dir+"/users.auth.php", "tester:"+hash+":Tester:tester@example.com:user\n")
	address := "http://" + server + "/doku.php?id=start&do=login"
	daemon(t, exec.Command("php", "-d", "auto_prepend_file="+dir+"/own.php", "-d", "session.save_path="+dir, "-S", server, "-t",
		"/usr/share/dokuwiki"), address)
	expectLogin(t, address, "", "u", "p")
}

func TestMediaWiki(t *testing.T) {
	const home = "/usr/share/mediawiki"
	dir, server := t.TempDir(), fmt.Sprint("127.0.0.1:", freePort(t))
	t.Setenv("MW_CONFIG_FILE", dir+"/LocalSettings.php")
	run(t, dir, "php", home+"/maintenance/install.php", "--dbtype", "sqlite", "--dbpath", dir, "--confpath", dir, "--lang", "cs",
		"--server", "http://"+server, "--scriptpath", "", "--skins", "Vector", "--pass", password, "Smlouvy", "tester")
	write(t, dir+"/LocalSettings.php", read(t, dir+"/LocalSettings.php")+"\n$wgCacheDirectory = '"+dir+"/cache';\n")
	address := "http://" + server + "/index.php?title=Special:UserLogin"
	daemon(t, exec.Command("php", "-d", "opcache.enable_cli=1", "-S", server, "-t", home), address)
	expectLogin(t, address, "", "wpName", "wpPassword")
}
