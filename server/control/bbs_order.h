// What the verbs for the BBS have in common.
#pragma once

#include "server/bbs/bbs.h"
#include "server/control/verb.h"

// NULL if the server has no BBS.
NodeRack *order_bbs(const Order *order, Error *error);

// The state of an order that edits the shared disk.
typedef struct {
    NodeRack *rack;
    DiskEdit edit;
    Password password;
    HashJob hashing;
} BbsOrder;

typedef bool BbsWork(void *order, SharedDisk *disk, Error *error);

// Does the work as one transaction, and then finishes the order.
bool order_edit_bbs(Order *order, BbsWork *work, Error *error);

// The same, once a password has been made up and hashed.
bool order_edit_bbs_with_password(Order *order, BbsWork *work, Error *error);
