#include "server/state.h"

#include "server/classroom/lesson.h"

#include <stdio.h>
#include <unistd.h>

void state_configure(const Services *services) {
    if (services->registry != NULL) {
        registry_set_limits(services->registry, services->config);
        logins_configure(services->logins);
    }
}

static bool open_folder(State *state, uv_loop_t *loop, Services *services, const char *folder,
                        Error *error) {
    const Config *config = services->config;
    state->folder = folder_claim(folder, error);
    services->store = state->folder >= 0 ? store_open(loop, folder, error) : NULL;
    if (services->store == NULL) {
        return false;
    }
    services->accounts = accounts_open(loop, services->store, config, error);
    services->logins =
        services->accounts != NULL ? logins_open(loop, services->accounts, config, error) : NULL;
    state->control = services->logins != NULL ? control_open(services, state->folder, error) : NULL;
    if (state->control == NULL) {
        return error_set(error, error->kind, "%s: %s", folder, error->text);
    }
    const RegistrySettings settings = {.switchboard = services->catalog->switchboard};
    services->registry = registry_open(services->store, services->pool, &settings, error);
    state_configure(services);
    snprintf(state->note, sizeof state->note, "keeping machines in %s", folder);
    snprintf(state->folder_path.text, sizeof state->folder_path.text, "%s", folder);
    services->state_folder = state->folder_path.text;
    services->classroom = services->registry != NULL ? classroom_open(services, error) : NULL;
    return services->classroom != NULL;
}

bool state_close(State *state, Services *services, Error *error) {
    classroom_close(services->classroom);
    const bool suspended = registry_close(services->registry, error);
    accounts_close(services->accounts);
    control_close(state->control);
    logins_close(services->logins);
    store_close(services->store);
    classroom_free(services->classroom);
    accounts_free(services->accounts);
    registry_free(services->registry);
    if (state->folder >= 0) {
        close(state->folder);
    }
    *services = (Services){services->pool, services->catalog, .config = services->config,
                           .guest_memory = services->guest_memory};
    state->control = NULL;
    state->folder = -1;
    return suspended;
}

bool state_open(State *state, uv_loop_t *loop, Services *services, Error *error) {
    const Config *config = services->config;
    if (config->state != NULL) {
        return open_folder(state, loop, services, config->state, error) ||
               config_blame(config, "state", error);
    }
    Path standard;
    Error obstacle;
    if (!folder_default(&standard, &obstacle) ||
        !open_folder(state, loop, services, standard.text, &obstacle)) {
        snprintf(state->note, sizeof state->note, "serving throwaway machines only: %s",
                 obstacle.text);
        state_close(state, services, &obstacle);
        if (!config->guests) {
            error_format(error, ERROR_BAD_INPUT, "accounts need a state folder: %s", obstacle.text);
            return config_blame(config, "guests", error);
        }
    }
    return true;
}
