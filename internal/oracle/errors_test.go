package oracle

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestANetworkErrorInsideTheSuppliersCodeIsItsOwn(t *testing.T) {
	for refusal, ends := range map[Refusal]bool{
		{Code: 12541, Text: "ORA-12541: TNS:no listener ORA-06512: at line 4"}: false,
		{Code: 1001, Text: "ORA-01001: invalid cursor ORA-06512: at line 4"}:   false,
		{Code: 12537, Text: "ORA-12537: TNS:connection closed"}:                true,
		{Code: 28, Text: "ORA-00028: session killed ORA-06512: at line 4"}:     true,
	} {
		NewWithT(t).Expect(refusal.endsSession()).To(Equal(ends), refusal.Text)
	}
}

func TestAHandlerThatWritesShowsAnyErrorThatItCaught(t *testing.T) {
	const write = "ORA-01456: may not perform insert ORA-06512: at line 40 "
	for stack, caught := range map[string]bool{
		write + write: true,
		write + "ORA-20010: the licence allows no more accounts": true,
		write: false,
		write + "ORA-04088: error during execution of trigger": false,
		"ORA-20001: failed " + write:                           false,
	} {
		NewWithT(t).Expect((&Refusal{Text: stack}).IsWriteInHandler()).To(Equal(caught), stack)
	}
}
