package service

// These let the tests stand in for a newer release, and ask what explain asks.
var (
	UpgradeTo    = (*Service).upgradeTo
	SetBy        = (*Service).setBy
	ReplayImpact = (*Service).replayImpact
)
