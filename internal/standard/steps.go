package standard

import "github.com/idmcheck/idmcheck/internal/text"

// StepID names a row of the table in §3.1.
type StepID string

// The rows that automated checks speak to.
const (
	StepAPI             StepID = "steps.vyvoj.api"
	StepLoginDialog     StepID = "steps.vyvoj.login-dialog"
	StepADB             StepID = "steps.vyvoj.adb-integration"
	StepADBRoles        StepID = "steps.vyvoj.adb-role-list"
	StepOIMRoles        StepID = "steps.vyvoj.oim-role-list"
	StepLaunchMaterials StepID = "steps.test.rap-esso-materials"
	StepBusinessRoles   StepID = "steps.test.business-roles"
	StepUserMapping     StepID = "steps.test.user-mapping"
	StepIntegration     StepID = "steps.test.integration-tests"
	StepOIMInProduction StepID = "steps.produkce.oim-configuration"
	StepRolesAssigned   StepID = "steps.produkce.business-roles-assigned"
	StepProductionTests StepID = "steps.produkce.integration-tests"
)

// Step is a row of the table in §3.1.
type Step struct {
	ID      StepID
	Phase   Phase
	Store   Store
	Parties []Party
	// Manual is set where no program can see all of the row, so that a person must attest it.
	Manual bool
	Title  text.Text
}

var (
	configureADB     = text.T("ADB configured from the TR and AR lists", "Konfigurace ADB dle podkladů TR/AR")
	configureOIM     = text.T("OIM configured, business roles included", "Konfigurace OIM včetně BR")
	configureLaunch  = text.T("RAP and eSSO configured", "Konfigurace RAP, eSSO")
	launchMaterials  = text.T("Materials for RAP and eSSO", "Podklady pro RAP, eSSO")
	businessRoles    = text.T("Business roles and approval processes specified", "Specifikace BR a schvalovacích procesů")
	integrationTests = text.T("Integration tests (RAP, eSSO, OIM, ADB)", "Integrační testy (RAP, eSSO, OIM, ADB)")
)

// Steps is the table of §3.1. Two rows there name no party; docs/standard.md says whom we assume.
var Steps = []Step{
	{ID: "steps.vyvoj.materials", Phase: Vyvoj, Parties: []Party{IDMTeam}, Manual: true,
		Title: text.T("Integration materials handed over", "Předání materiálů pro integraci s IDM")},
	{ID: StepAPI, Phase: Vyvoj, Store: OwnStore, Parties: []Party{Supplier},
		Title: text.T("Interface for OIM implemented", "Implementace API (rozhraní) pro OIM komunikaci")},
	{ID: StepLoginDialog, Phase: Vyvoj, Parties: []Party{Supplier},
		Title: text.T("Login dialog fit for SSO", "Vhodnost LOGIN dialogu aplikace pro SSO")},
	{ID: StepADB, Phase: Vyvoj, Store: ADBStore, Parties: []Party{Supplier},
		Title: text.T("Integration with ADB (the ADB library)", "Integrace s ADB (ADB knihovna)")},
	{ID: "steps.vyvoj.supplier-support", Phase: Vyvoj, Parties: []Party{Integrator}, Manual: true,
		Title: text.T("Supplier supported during integration", "Podpora dodavatele při integraci s IDM")},
	{ID: StepADBRoles, Phase: Vyvoj, Store: ADBStore, Parties: []Party{Supplier},
		Title: text.T("List of TR and AR, with their mapping, for ADB", "Seznam TR, AR (včetně mapování) pro nastavení ADB")},
	{ID: StepOIMRoles, Phase: Vyvoj, Store: OwnStore, Parties: []Party{Supplier},
		Title: text.T("List of TR for OIM", "Seznam TR pro nastavení OIM")},
	{ID: "steps.vyvoj.business-roles", Phase: Vyvoj, Parties: []Party{IDMTeam, Integrator}, Manual: true, Title: businessRoles},

	{ID: "steps.test.oim-connector", Phase: Test, Parties: []Party{Integrator}, Manual: true,
		Title: text.T("OIM extended (business roles, the application's connector)", "Rozšíření konfigurace OIM (BR, konektor k aplikaci)")},
	{ID: "steps.test.adb-configuration", Phase: Test, Store: ADBStore, Parties: []Party{IDMTeam}, Manual: true, Title: configureADB},
	{ID: "steps.test.oim-configuration", Phase: Test, Store: OwnStore, Parties: []Party{IDMTeam}, Manual: true, Title: configureOIM},
	{ID: StepLaunchMaterials, Phase: Test, Parties: []Party{Supplier, Integrator}, Title: launchMaterials},
	{ID: "steps.test.rap-esso-configuration", Phase: Test, Parties: []Party{IDMTeam}, Manual: true, Title: configureLaunch},
	{ID: StepBusinessRoles, Phase: Test, Parties: []Party{Guarantor, Integrator}, Manual: true, Title: businessRoles},
	{ID: StepUserMapping, Phase: Test, Parties: []Party{Guarantor},
		Title: text.T("VZP's users mapped to business roles", "Specifikace mapování „uživatelů VZP a BR“")},
	{ID: StepIntegration, Phase: Test, Parties: []Party{IDMTeam, Supplier, Integrator}, Manual: true, Title: integrationTests},

	{
		ID: "steps.produkce.adb-configuration", Phase: Produkce, Store: ADBStore, Parties: []Party{IDMTeam}, Manual: true,
		Title: configureADB,
	},
	{ID: StepOIMInProduction, Phase: Produkce, Store: OwnStore, Parties: []Party{IDMTeam}, Manual: true, Title: configureOIM},
	{ID: StepRolesAssigned, Phase: Produkce, Parties: []Party{IDMTeam}, Manual: true,
		Title: text.T("Business roles assigned in OIM by the mapping", "Přiřazení BR v OIM dle mapování „uživatelů a BR“")},
	{ID: StepProductionTests, Phase: Produkce, Parties: []Party{IDMTeam, Supplier, Integrator}, Manual: true, Title: integrationTests},
	{ID: "steps.produkce.rap-esso-materials", Phase: Produkce, Parties: []Party{Guarantor, Supplier}, Manual: true, Title: launchMaterials},
	{
		ID: "steps.produkce.rap-esso-configuration", Phase: Produkce, Parties: []Party{IDMTeam, Guarantor}, Manual: true,
		Title: configureLaunch,
	},
}
