package oracle

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestStatementsAsTypedForSQLPlus(t *testing.T) {
	for _, typed := range []string{"exec p.off", "CALL p.off;", "-- why\n/* how */ BEGIN p.off; END;\r\n/\r\n"} {
		NewWithT(t).Expect(normalize(typed)).To(Equal("BEGIN p.off; END;"), typed)
	}
	var script Script
	script.Add(Step{Statement: "exec ž"})
	NewWithT(t).Expect(script.String()).To(ContainSubstring(`EXECUTE IMMEDIATE TO_CHAR(UNISTR('BEGIN \017E; END;'));`))
}
