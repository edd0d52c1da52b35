package oranet

import (
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"
)

func TestTheWalletOfSqlnetOra(t *testing.T) {
	home := folderWith(t, map[string]string{"w (x86)/cwallet.sso": ""})
	wallet := filepath.Join(home, "w (x86)")
	t.Setenv("ORACLE_HOME", home)
	at := func(folder string) string {
		return " =\r\n (SOURCE = (METHOD = FILE) # soubor\r\n  (METHOD_DATA = (DIRECTORY = " + folder + " )))\r\nSSL_VERSION = 1.2\r\n"
	}
	for profile, want := range map[string]string{
		"wallet_location" + at(wallet):                 wallet,
		"WALLET_LOCATION" + at(`"?/w (x86)"`):          wallet,
		"WALLET_LOCATION" + at("$ORACLE_HOME/w (x86)"): wallet,
		"WALLET_LOCATION" + at(home):                   "",
		"ENCRYPTION_WALLET_LOCATION" + at(wallet):      "",
	} {
		names, err := ReadNames(folderWith(t, map[string]string{"tnsnames.ora": "FIN = tcps://db/FIN", "sqlnet.ora": profile}))
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		NewWithT(t).Expect(names.Routes("FIN")).To(HaveExactElements(HaveField("ProfileWallet", want)), profile)
	}
}
