package config

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Roles names the four role lists.
type Roles struct {
	Catalog     Path        `json:"catalog,omitempty" doc:"Type roles and their application roles."`
	Business    Path        `json:"business,omitempty" doc:"Business roles and their type roles."`
	Assignments Path        `json:"assignments,omitempty" doc:"Users and their business roles."`
	Workplaces  Path        `json:"workplaces,omitempty" doc:"Workplaces and their parents."`
	Columns     ListColumns `json:"columns,omitzero" doc:"Columns that a header leaves open: a heading, a letter or a range."`
}

// ListColumns names columns of the role lists. The others are still found by their headings.
type ListColumns struct {
	Catalog     CatalogColumns    `json:"catalog,omitzero" doc:"Of the catalog."`
	Business    BusinessColumns   `json:"business,omitzero" doc:"Of the business roles."`
	Assignments AssignmentColumns `json:"assignments,omitzero" doc:"Of the assignments."`
	Workplaces  WorkplaceColumns  `json:"workplaces,omitzero" doc:"Of the workplaces."`
}

// CatalogColumns names columns of the catalog.
type CatalogColumns struct {
	Application     string `json:"application,omitempty" doc:"The application's code."`
	TypeRole        string `json:"type_role,omitempty" doc:"The type role."`
	ApplicationRole string `json:"application_role,omitempty" doc:"Its application roles."`
	Description     string `json:"description,omitempty" doc:"Its description."`
}

// BusinessColumns names columns of the business roles.
type BusinessColumns struct {
	BusinessRole string `json:"business_role,omitempty" doc:"The business role."`
	TypeRole     string `json:"type_role,omitempty" doc:"Its type roles."`
}

// AssignmentColumns names columns of the assignments.
type AssignmentColumns struct {
	Login        string `json:"login,omitempty" doc:"The user's login."`
	BusinessRole string `json:"business_role,omitempty" doc:"The business role."`
	Workplace    string `json:"workplace,omitempty" doc:"Where it is held."`
	RoleInstance string `json:"role_instance,omitempty" doc:"Both in one, such as BR15_7200."`
}

// WorkplaceColumns names columns of the workplaces.
type WorkplaceColumns struct {
	Code   string `json:"code,omitempty" doc:"The workplace's code."`
	Name   string `json:"name,omitempty" doc:"Its name."`
	Parent string `json:"parent,omitempty" doc:"The code of its parent."`
}

// ParseListColumns reads what --column gives, each as LIST.FIELD=HEADING.
func ParseListColumns(assignments []string) (ListColumns, error) {
	root := &yamlfile.Node{}
	for _, assignment := range assignments {
		key, heading, _ := strings.Cut(assignment, "=")
		if strings.Count(key, ".") != 1 || heading == "" {
			return ListColumns{}, text.Errorf("--column needs LIST.FIELD=HEADING, such as catalog.type_role=B",
				"--column očekává SEZNAM.POLE=ZÁHLAVÍ, například catalog.type_role=B")
		}
		root.Put("--column "+key, key, heading)
	}
	columns, err := yamlfile.Decode[ListColumns](root, nil)
	if err != nil {
		return ListColumns{}, err
	}
	return *columns, nil
}
