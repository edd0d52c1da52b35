package engine_test

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

func open(t *testing.T, traits ...trait.Name) tns.Session {
	g := NewWithT(t)
	db, err := store.Open(store.Options{Users: 3, Traits: traits, Engine: engine.Options{Name: "FIN", Charset: "AL32UTF8"}})
	g.Expect(err).NotTo(HaveOccurred())
	session, err := db.Connect("OIM")
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() {
		session.Close()
		g.Expect(db.Close()).To(Succeed())
	})
	return session
}

func TestRefusesWhatOracleWouldAndWhatItDoesNotUnderstand(t *testing.T) {
	session := open(t)
	for sql, code := range map[string]int{
		"SELECT 1": 923,
		"SELECT login FROM app.idm_users LIMIT 1":                          933,
		"SELECT 1 FROM dual FETCH FIRST 1 ROWS ONLY":                       933,
		"SELECT 1 FROM dual;":                                              911,
		"SELECT 1 FROM dual AS d":                                          933,
		"SELECT 1 FROM idm_users":                                          942,
		"SELECT 1 FROM users":                                              942,
		"SELECT 1 FROM sqlite_schema":                                      942,
		`SELECT "login" FROM app.idm_users`:                                904,
		"SELECT IFNULL(1, 2) FROM dual":                                    904,
		"SELECT TRUE FROM dual":                                            904,
		"SELECT 1 = 1 FROM dual":                                           923,
		"SELECT 1 FROM dual WHERE 1":                                       920,
		"SELECT 1 AS size FROM dual":                                       936,
		"SELECT login, COUNT(*) FROM app.idm_users":                        979,
		"SELECT 1 FROM dual WHERE COUNT(*) > 1":                            934,
		"SELECT 1 FROM dual WHERE SYSDATE > '2020'":                        932,
		"SELECT 1 FROM dual WHERE dummy = :1":                              1008,
		"SELECT 1 FROM dual UNION ALL SELECT 'a' FROM dual":                1790,
		"SELECT login FROM app.idm_users, app.idm_user_roles":              918,
		"SELECT 1 FROM a_name_of_more_than_thirty_bytes":                   972,
		"SELECT TO_CHAR(SYSDATE, 'YYYY-MM-DD HH24:MI:SS.FF6') FROM dual":   1821,
		"SELECT login FROM app.idm_users WHERE ROWNUM <= 1 ORDER BY login": 3001,
		"DROP TABLE app.gmusers":                                           900,
		"BEGIN app.idm_api.nothing; END;":                                  6550,
		"BEGIN app.idm_api.lockuser('X', 'constant'); END;":                6550,
		"BEGIN NULL; END":                                                  6550,
		"DECLARE r VARCHAR2(2); BEGIN app.idm_api.lockuser('X', r); END;":  6502,
	} {
		NewWithT(t).Expect(session.Execute(t.Context(), sql, nil, true)).Error().To(HaveField("Code", code), sql)
	}
}

func TestAnswersAsOracleWould(t *testing.T) {
	session := open(t)
	for sql, want := range map[string]string{
		"SELECT COUNT(*) FROM app.idm_user_roles":                                                         "65",
		"SELECT COUNT(*) FROM dual WHERE '' IS NULL":                                                      "1",
		"SELECT COUNT(*) FROM app.idm_users WHERE login LIKE 'user%'":                                     "0",
		"SELECT * FROM (SELECT COUNT(*) OVER () n FROM app.idm_users) WHERE ROWNUM <= 1":                  "7",
		"SELECT COUNT(*) FROM all_objects WHERE object_type = 'PACKAGE BODY'":                             "0",
		"SELECT TO_CHAR(TRUNC(changed_at), 'YYYY-MM-DD HH24:MI:SS') FROM app.idm_roles WHERE ROWNUM <= 1": "2024-05-06 00:00:00",
	} {
		g := NewWithT(t)
		result, err := session.Execute(t.Context(), sql, nil, false)
		g.Expect(err).NotTo(HaveOccurred(), sql)
		first, _ := result.Rows.Next()
		second, err := result.Rows.Next()
		result.Rows.Close() // before any failure, since an open cursor would keep the session from closing
		g.Expect(first).To(Equal([]string{want}), sql)
		g.Expect(second, err).To(BeNil(), sql)
	}
}

func TestAReadOnlyTransactionRefusesWrites(t *testing.T) {
	g, session := NewWithT(t), open(t, "lock-user-no-handler")
	g.Expect(session.Execute(t.Context(), "SET TRANSACTION READ ONLY", nil, false)).Error().NotTo(HaveOccurred())
	g.Expect(session.Execute(t.Context(), "SET TRANSACTION READ ONLY", nil, false)).Error().To(HaveField("Code", 1453))
	g.Expect(session.Execute(t.Context(), "DECLARE r VARCHAR2(99); BEGIN app.idm_api.lockuser('TESTER1', r); END;", nil, true)).Error().
		To(HaveField("Code", 1456))
}
