//go:build interop

package interop

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"testing"

	. "github.com/onsi/gomega"
)

const realm = "IDMCHECK.TEST"

// domain is MIT's KDC on loopback, with the user tester and keys for two services.
type domain struct{ dir, kdc string }

func startDomain(t *testing.T) domain {
	// Apache drops root, and must still read the folder.
	dir, err := os.MkdirTemp("", "kerberos-")
	g := NewWithT(t)
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	d := domain{dir, fmt.Sprint("127.0.0.1:", freePort(t))}
	write(t, dir+"/krb5.conf", fmt.Sprintf(`[libdefaults]
default_realm = %[1]s
dns_lookup_kdc = false
dns_canonicalize_hostname = false
[realms]
%[1]s = {
  kdc = %[2]s
  kdc_listen = %[2]s
  kdc_tcp_listen = %[2]s
  database_name = %[3]s/principal
  key_stash_file = %[3]s/stash
}
`, realm, d.kdc, dir))
	t.Setenv("KRB5_CONFIG", dir+"/krb5.conf")
	t.Setenv("KRB5_KDC_PROFILE", dir+"/krb5.conf")
	t.Setenv("KRB5RCACHETYPE", "none")
	run(t, dir, "/usr/sbin/kdb5_util", "create", "-s", "-P", "master")
	d.administer(t, "addprinc", "+requires_preauth", "-pw", password, "tester")
	for file, principal := range map[string]string{"robot": "robot", "right": "HTTP/localhost", "other": "HTTP/other"} {
		d.administer(t, "addprinc", "-randkey", principal)
		d.administer(t, "ktadd", "-k", file+".keytab", principal)
	}
	run(t, dir, "chmod", "-R", "a+rX", dir)
	runUntilEnd(t, exec.Command("/usr/sbin/krb5kdc", "-n"))
	g.Eventually(func() error {
		connection, err := net.Dial("tcp", d.kdc)
		if err != nil {
			return err
		}
		return connection.Close()
	}).Should(Succeed())
	return d
}

func (d domain) administer(t *testing.T, command ...string) {
	run(t, d.dir, "/usr/sbin/kadmin.local", command...)
}

// startApache protects a folder in each of several ways, and returns its address.
func (d domain) startApache(t *testing.T) string {
	port := freePort(t)
	settings := fmt.Sprintf("ServerName localhost\nListen 127.0.0.1:%d\nPidFile %[2]s/pid\nErrorLog %[2]s/log\nDocumentRoot %[2]s/www\n"+
		"User www-data\nGroup www-data\n", port, d.dir)
	for _, module := range []string{"mpm_event", "authn_core", "authz_core", "authz_user", "auth_gssapi"} {
		settings += fmt.Sprintf("LoadModule %[1]s_module /usr/lib/apache2/modules/mod_%[1]s.so\n", module)
	}
	keys := func(name string) string {
		return "GssapiAllowedMech krb5\nGssapiCredStore keytab:" + d.dir + "/" + name + ".keytab\n"
	}
	for folder, rules := range map[string]string{
		"right": keys("right") + "Require valid-user", "other": keys("other") + "Require valid-user",
		"chosen": keys("right") + "Require user boss",
		"ntlm":   "GssapiAllowedMech ntlmssp\nGssapiConnectionBound On\nRequire valid-user",
	} {
		write(t, d.dir+"/www/"+folder, "<!doctype html><title>Smlouvy</title><h1>Smlouvy</h1>")
		settings += fmt.Sprintf("<Location /%s>\nAuthType GSSAPI\nAuthName FIN\n%s\n</Location>\n", folder, rules)
	}
	write(t, d.dir+"/www/open", "")
	write(t, d.dir+"/ntlm-users", "VZP:tester:"+password+"\n")
	write(t, d.dir+"/apache.conf", settings)
	apache := exec.Command("/usr/sbin/apache2", "-X", "-f", d.dir+"/apache.conf")
	apache.Env = append(os.Environ(), "NTLM_USER_FILE="+d.dir+"/ntlm-users")
	address := fmt.Sprint("http://localhost:", port)
	daemon(t, apache, address+"/open")
	return address
}

func TestKerberosAndNTLMAgainstApache(t *testing.T) {
	d := startDomain(t)
	address := d.startApache(t)
	expect := func(name, path, esso string, exit int, says string) {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			write(t, dir+"/idmcheck.yaml",
				fmt.Sprintf(`{format: 1, application: {code: X}, store: adb, environment: test, esso: {url: %q, %s}}`,
					address+path, esso))
			output, report := idmcheck(t, dir, exit, "run", "--only", "esso.account.login")
			check := report.Check("esso.account.login")
			NewWithT(t).Expect(check.Actual+check.Reason).To(MatchRegexp(says), output)
		})
	}
	account := func(user, password string) string {
		return fmt.Sprintf("account: {user: %q, password: %q}", user, password)
	}
	tester := account("tester@"+realm, password)

	expect("a password", "/right", account("tester", password)+fmt.Sprintf(", kerberos: {realm: %s, kdc: %q}", realm, d.kdc), 0,
		"Signed on with Kerberos")
	expect("a keytab", "/right", fmt.Sprintf("kerberos: {keytab: %q}", d.dir+"/robot.keytab"), 0, "Signed on with Kerberos")
	expect("a file that is no keytab", "/right", fmt.Sprintf("kerberos: {keytab: %q}", d.dir+"/krb5.conf"), 3, "is not a keytab")
	expect("no account", "/right", "", 3, "takes an attestation")
	expect("a wrong password", "/right", account("tester@"+realm, "Spatne-Heslo-1"), 3, "The domain refused tester")
	expect("a user without rights", "/chosen", tester, 3, "refused esso.account")
	expect("the key of another service", "/other", tester, 1, "HTTP/localhost, and the server rejected it")
	expect("a wrong service in the settings", "/right", tester+", kerberos: {service: HTTP/other}", 3, "Check esso.kerberos.service")
	expect("NTLM", "/ntlm", account(`VZP\tester`, password), 0, "Signed on with NTLM")
	expect("NTLM with a wrong password", "/ntlm", account(`VZP\tester`, "Spatne-Heslo-1"), 3, "refused esso.account")
	d.administer(t, "delprinc", "-force", "HTTP/localhost")
	expect("a service that is not registered", "/right", tester, 1, "does not know the service principal HTTP/localhost")
}
