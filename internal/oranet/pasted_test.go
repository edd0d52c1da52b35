package oranet

import (
	"fmt"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

const spaced = "(DESCRIPTION = (ADDRESS = (HOST = db) (PORT = 1522)) " + fin + ")"

func TestWhatIsCopiedWithAnAddressIsLeftOut(t *testing.T) {
	for _, pasted := range []string{
		"jdbc:oracle:thin:@" + spaced,
		"JDBC:Oracle:OCI:@db:1522/FIN",
		`spring.datasource.url = jdbc\:oracle\:thin\:@//db\:1522/FIN?connect_timeout\=5`,
		"# test\r\nFIN, FIN.CZ = # od \"ledna\r\n(DESCRIPTION=\r\n#(ADDRESS=(HOST=old))\r\n(ADDRESS=(HOST=db)(PORT=1522)) # 1)\r\n" + fin +
			")",
		strings.ReplaceAll("FIN = "+spaced, " ", "\u00a0"),
		"\u200edb:1522/\u200bFIN\u202f",
	} {
		routes, err := Routes(pasted)
		NewWithT(t).Expect(fmt.Sprint(routes), err).To(Equal("[db:1522/FIN]"), pasted)
	}
}

func TestValuesKeepTheirOwnCharacters(t *testing.T) {
	const address = "(DESCRIPTION=(CONNECT_DATA=(SID=FIN#1))(SECURITY=(SSL_SERVER_CERT_DN=\"O=A\u00a0(B) #1\")))"
	NewWithT(t).Expect(Bare(address)).To(Equal(address))
	NewWithT(t).Expect(WithoutJDBC(`jdbc:oracle:thin:@FIN?TNS_ADMIN=\\server\net`)).To(Equal(`@FIN?TNS_ADMIN=\\server\net`))
}

func TestAnEntryPastedIntoTheFileFromAMail(t *testing.T) {
	names, err := ReadNames(folderWith(t, map[string]string{"tnsnames.ora": strings.ReplaceAll("FIN =\n "+spaced, " ", "\u00a0")}))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	NewWithT(t).Expect(names.Routes("FIN")).To(HaveExactElements(HaveField("Port", 1522)))
}
