package client

import (
	"context"

	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/service"
)

// SetReview is the operation of that name.
func (c *Client) SetReview(ctx context.Context, request service.SetReviewRequest) (*service.Review, error) {
	return call(ctx, c, api.SetReview, api.ReviewSwitch{On: &request.On, Reason: request.Reason})
}
