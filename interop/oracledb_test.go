//go:build interop

package interop

import (
	"fmt"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
)

func TestOraclesOwnDriverAgreesWithTheMock(t *testing.T) {
	for _, charset := range []string{"AL32UTF8", "EE8ISO8859P2", "EE8MSWIN1250"} {
		supplier := serve(t, mocks.Options{Charset: charset, Users: 50})
		output := run(t, ".", python, "testdata/oracledb_client.py", fmt.Sprint(supplier.Address, "/FIN"), supplier.Oracle.Password)
		NewWithT(t).Expect(output).To(Equal(`wrong password: ORA-01017
charset: ` + charset + `
assignments: 1005
CreateUser: OK, USER_EXIST
before commit: 0
after commit: Žofie O'Šťastná 2026-01-31 00:00:00
UpdateUser: OK, OK
ChangePassword: OK, OK
LockUser: OK, USER_IS_LOCKED
UnlockUser: OK, USER_IS_UNLOCKED
AddRole: OK, ROLE_EXIST
RemoveRole: OK, ROLE_NOT_EXIST
DeleteUser: OK, USER_NOT_EXIST
LIMIT: ORA-00933
`))
	}
}
